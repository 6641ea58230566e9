import numpy as np
import peer
from crepes import ConformalPredictiveSystem
from mapie._venn_abers import VennAbers
from mapie.risk_control.methods import compute_hoeffding_bentkus_p_value

data = peer.inputs()
residual, prediction, actual, scale = data["residual"], data["prediction"], data["actual"], data["scale"]
score, label, fresh, loss, stream, window = (data[name] for name in ["score", "label", "fresh", "loss", "stream", "window"])


def system():
    return ConformalPredictiveSystem().fit(residual, sigmas=np.ones(len(residual)))


def percentiles():
    return system().predict_percentiles(prediction, sigmas=scale, higher_percentiles=[95]).ravel()


def crps():
    # Without scales: crepes applies the scale twice to the step of the distribution that holds the outcome.
    return ConformalPredictiveSystem().fit(residual).evaluate(prediction, actual, metrics=["CRPS"])["CRPS"]


def venn_abers():
    calibrator = VennAbers()
    calibrator.fit(np.column_stack([1 - score, score]), label)
    return calibrator.predict_proba(np.column_stack([1 - fresh, fresh]))[0][:, 1]


def rolling():
    rank = int(np.ceil((window + 1) * 0.9)) - 1
    return np.array([np.partition(stream[t : t + window], rank)[rank] for t in range(len(stream) - window)])


def learn_then_test():
    return compute_hoeffding_bentkus_p_value(loss.mean(axis=0), len(loss), 0.1).ravel()


works = [percentiles, crps, venn_abers, rolling, learn_then_test]
peer.report({work.__name__: peer.measure(work, keep=np.atleast_1d) for work in works})
