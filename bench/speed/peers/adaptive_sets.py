import warnings

import numpy as np
import peer
from mapie.classification import SplitConformalClassifier
from sklearn.base import BaseEstimator, ClassifierMixin


class Given(ClassifierMixin, BaseEstimator):
    """A classifier whose inputs are its probabilities, so that only calibration is timed."""

    def fit(self, x, y):
        self.classes_ = np.arange(x.shape[1])
        self.n_features_in_ = x.shape[1]
        return self

    def predict_proba(self, x):
        return x

    def predict(self, x):
        return x.argmax(axis=1)


warnings.filterwarnings("ignore", ".*less labels")

data = peer.inputs()
known, fresh, labels = data["known"], data["fresh"], data["labels"].astype(int)


def sets():
    model = SplitConformalClassifier(Given().fit(known, labels), 0.9, conformity_score="aps", random_state=0)
    model.conformalize(known, labels)
    return model.predict_set(fresh, conformity_score_params={"include_last_label": "randomized"})[1]


peer.report(peer.measure(sets, repeats=3, keep=lambda members: members.sum(axis=1).mean()))
