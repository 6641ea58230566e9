import numpy as np
import peer
from sklearn.naive_bayes import CategoricalNB

given = peer.inputs()
x, y = given["x"].astype(int), given["y"].astype(int)
# leeway adds one to the class counts as well.
prior = (np.bincount(y) + 1) / (len(y) + y.max() + 1)


def fit():
    return CategoricalNB(class_prior=prior).fit(x, y)


model = fit()
peer.report(
    {
        "fit": peer.measure(fit, 5, keep=lambda _: None),
        "predict": peer.measure(lambda: model.predict_proba(x), 5, keep=lambda result: result[:100].ravel().tolist()),
    }
)
