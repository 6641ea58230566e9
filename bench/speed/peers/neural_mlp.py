import warnings

import peer
from sklearn.exceptions import ConvergenceWarning
from sklearn.neural_network import MLPRegressor

warnings.simplefilter("ignore", ConvergenceWarning)
given = peer.inputs()
settings = given["settings"]


def run(precision):
    x, y, fresh = (given[name].astype(precision) for name in ("x", "y", "fresh"))
    model = MLPRegressor(
        hidden_layer_sizes=settings["hidden"],
        max_iter=settings["epochs"],
        batch_size=settings["batchSize"],
        learning_rate_init=settings["learningRate"],
        alpha=0,
        random_state=0,
    )
    return {
        "fit": peer.measure(lambda: model.fit(x, y), 3, keep=lambda _: None),
        "predict": peer.measure(lambda: model.predict(fresh), 3),
    }


peer.report({precision: run(precision) for precision in ("float64", "float32")})
