"""leeway's tree options under the peers' names."""


def lightgbm_settings(options):
    return {
        "n_estimators": options["trees"],
        "learning_rate": options["learningRate"],
        "num_leaves": options["leaves"],
        "min_child_samples": options["leafSize"],
        "reg_lambda": options["penalty"],
        "n_jobs": 1,
        "verbose": -1,
    }


def forest_settings(options):
    return {
        "n_estimators": options["trees"],
        "min_samples_leaf": options["leafSize"],
        "max_features": options["triedColumns"],
        "random_state": 0,
    }
