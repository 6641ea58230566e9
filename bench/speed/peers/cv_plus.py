import numpy as np
import peer
from mapie.regression import CrossConformalRegressor
from sklearn.linear_model import LinearRegression
from sklearn.model_selection import KFold

data = peer.inputs()
x, actual, fresh = data["x"], data["actual"], data["fresh"]
splitter = KFold(data["folds"])

prediction, fold, predictions = np.empty(len(x)), np.empty(len(x)), []
for index, (train, test) in enumerate(splitter.split(x)):
    model = LinearRegression().fit(x[train], actual[train])
    prediction[test], fold[test] = model.predict(x[test]), index
    predictions.append(model.predict(fresh))

mapie = CrossConformalRegressor(LinearRegression(), 0.9, method="plus", cv=splitter).fit_conformalize(x, actual)
theirs = peer.measure(lambda: mapie.predict_interval(fresh)[1], repeats=3, keep=lambda ends: ends[:, 1, 0])
peer.report({"theirs": theirs, "prediction": prediction, "fold": fold, "predictions": np.column_stack(predictions).ravel()})
