import lightgbm
import peer
from trees_settings import lightgbm_settings

given = peer.inputs()
x, y, fresh = given["x"], given["y"], given["fresh"]


def fit():
    return lightgbm.LGBMRegressor(**lightgbm_settings(given["settings"])).fit(x, y).booster_


model = fit()
peer.report(
    {
        "fit": peer.measure(fit, 3, keep=lambda _: None),
        "predict": peer.measure(lambda: model.predict(fresh), 3),
        "single": peer.measure(lambda: [model.predict(fresh[i : i + 1]) for i in range(1000)], keep=lambda _: None),
    }
)
