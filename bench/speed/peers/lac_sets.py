"""MAPIE's LAC sets over default histogram boosting: five folds, a fifth of each training part for calibration."""

import warnings

import numpy as np
import pandas as pd
import peer
from mapie.classification import SplitConformalClassifier
from sklearn.ensemble import HistGradientBoostingClassifier
from sklearn.model_selection import RepeatedKFold, train_test_split

warnings.simplefilter("ignore")


def evaluate(table):
    frame = pd.DataFrame(table["rows"])
    y = frame.pop(table["target"]).astype(str).to_numpy()
    x = pd.get_dummies(frame).to_numpy(float)
    sizes, covered = [], []
    splitter = RepeatedKFold(n_splits=5, n_repeats=table["repeats"], random_state=0)
    for train, test in splitter.split(x):
        fitting, calibration = train_test_split(train, test_size=0.2, random_state=0)
        model = HistGradientBoostingClassifier(random_state=0).fit(x[fitting], y[fitting])
        # MAPIE refuses calibration labels that the model has not seen.
        calibration = calibration[np.isin(y[calibration], model.classes_)]
        mapie = SplitConformalClassifier(model, 0.9, conformity_score="lac").conformalize(x[calibration], y[calibration])
        members = mapie.predict_set(x[test])[1][:, :, 0]
        sizes.extend(members.sum(axis=1))
        covered.extend((members & (model.classes_ == y[test, None])).any(axis=1))
    return {"size": np.mean(sizes), "coverage": np.mean(covered)}


peer.report([evaluate(table) for table in peer.inputs()["tables"]])
