import peer
from quantile_forest import RandomForestQuantileRegressor
from trees_settings import forest_settings

given = peer.inputs()
fresh, probabilities = given["fresh"], given["probabilities"]


def fit(kept=1):
    forest = RandomForestQuantileRegressor(max_samples_leaf=kept, **forest_settings(given["settings"]))
    return forest.fit(given["x"], given["y"])


fitting = peer.measure(fit, 1)
sampled, whole = fitting.pop("result"), fit(None)
peer.report(
    {
        "fit": fitting,
        "sampled": peer.measure(lambda: sampled.predict(fresh, probabilities).ravel(), 3),
        "whole": peer.measure(lambda: whole.predict(fresh, probabilities, weighted_leaves=True).ravel(), 1),
    }
)
