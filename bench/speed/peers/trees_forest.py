import peer
from quantile_forest import RandomForestQuantileRegressor
from trees_settings import forest_settings

given = peer.inputs()
fresh, probabilities = given["fresh"], given["probabilities"]


def fit(kept=1):
    forest = RandomForestQuantileRegressor(max_samples_leaf=kept, **forest_settings(given["settings"]))
    return forest.fit(given["x"], given["y"])


sampled, whole = fit(), fit(None)
peer.report(
    {
        "fit": peer.measure(fit, 1, keep=lambda _: None),
        "sampled": peer.measure(lambda: sampled.predict(fresh, probabilities).ravel(), 3),
        "whole": peer.measure(lambda: whole.predict(fresh, probabilities, weighted_leaves=True).ravel(), 1),
    }
)
