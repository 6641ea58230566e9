import peer
from crepes import ConformalRegressor
from mapie.regression import SplitConformalRegressor
from sklearn.base import BaseEstimator, RegressorMixin


class Given(RegressorMixin, BaseEstimator):
    """A model whose one input is its prediction, so that only calibration is timed."""

    def fit(self, x, y):
        self.fitted_ = True
        self.n_features_in_ = 1
        return self

    def predict(self, x):
        return x[:, 0]


data = peer.inputs()
actual, prediction, fresh = data["actual"], data["prediction"], data["fresh"]
group, fresh_group = data["group"].astype(int), data["freshGroup"].astype(int)


def mapie():
    model = SplitConformalRegressor(Given().fit(None, None), confidence_level=0.9, prefit=True)
    return model.conformalize(prediction[:, None], actual).predict_interval(fresh[:, None])[1][:, :, 0]


def crepes(bins=None, fresh_bins=None):
    return ConformalRegressor().fit(actual - prediction, bins=bins).predict_int(fresh, bins=fresh_bins, confidence=0.9)


def measure(work):
    return peer.measure(work, repeats=21, keep=lambda ends: ends[:100, 1])


peer.report(
    {
        "pooled": {"crepes": measure(crepes), "MAPIE": measure(mapie)},
        # MAPIE calibrates groups only by running once for each.
        "grouped": {"crepes": measure(lambda: crepes(group, fresh_group))},
    }
)
