import warnings

import peer
from lightgbm import LGBMRegressor
from mapie.regression import SplitConformalRegressor

warnings.filterwarnings("ignore", "X does not have valid feature names")

data = peer.inputs()
x, y = data["x"], data["y"]
cut = len(x) * 4 // 5
model = LGBMRegressor(n_estimators=100, num_leaves=31, n_jobs=1, verbose=-1).fit(x[:cut], y[:cut])
mapie = SplitConformalRegressor(model, confidence_level=0.9).conformalize(x[cut:], y[cut:])


def predict_each():
    return [mapie.predict_interval(x[i : i + 1])[1] for i in range(data["calls"])]


peer.report(peer.measure(predict_each, repeats=11, keep=lambda ends: ends[0][0, 1, 0] - ends[0][0, 0, 0]))
