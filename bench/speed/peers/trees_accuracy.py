import math

import numpy as np
import peer
from lightgbm import LGBMClassifier, LGBMRegressor
from quantile_forest import RandomForestQuantileRegressor
from sklearn.ensemble import AdaBoostRegressor, ExtraTreesRegressor, RandomForestRegressor
from sklearn.metrics import log_loss
from sklearn.tree import DecisionTreeRegressor
from trees_settings import forest_settings, lightgbm_settings

given = peer.inputs()
table, folds, probabilities = given["table"], given["folds"], given["probabilities"]
boosting = lightgbm_settings(given["boosting"])
tried = math.ceil(given["forest"]["columnShare"] * (table.shape[1] - 1))
forest = forest_settings({**given["forest"], "triedColumns": tried})


def losses(x, y, fresh, actual, with_forests):
    def squared(model):
        return np.mean((model.fit(x, y).predict(fresh) - actual) ** 2)

    def pinball(quantiles):
        errors = actual[:, None] - np.sort(quantiles, axis=1)
        return np.mean(errors * (np.array(probabilities) - (errors < 0)))

    boosted = [LGBMRegressor(objective="quantile", alpha=p, **boosting).fit(x, y).predict(fresh) for p in probabilities]
    cut = np.sort(y)[len(y) // 2]
    of_boosting = {
        "boosting": squared(LGBMRegressor(**boosting)),
        "quantileBoosting": pinball(np.column_stack(boosted)),
        "classifier": log_loss(actual >= cut, LGBMClassifier(**boosting).fit(x, y >= cut).predict_proba(fresh)),
    }
    if not with_forests:
        return of_boosting
    weighted = RandomForestQuantileRegressor(max_samples_leaf=None, **forest).fit(x, y)
    return {
        **of_boosting,
        "forest": squared(RandomForestRegressor(**forest)),
        "extra": squared(ExtraTreesRegressor(**forest)),
        "adaBoost": squared(AdaBoostRegressor(random_state=0)),
        "tree": squared(DecisionTreeRegressor(min_samples_leaf=20, random_state=0)),
        "quantileForest": pinball(weighted.predict(fresh, quantiles=probabilities, weighted_leaves=True)),
    }


results = []
for fold in range(folds):
    held = np.arange(len(table)) % folds == fold
    results.append(losses(table[~held, :-1], table[~held, -1], table[held, :-1], table[held, -1], fold == 0))
peer.report({name: float(np.mean([result[name] for result in results if name in result])) for name in results[0]})
