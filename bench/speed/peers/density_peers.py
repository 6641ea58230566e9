"""Peers of cases/density.mjs."""

import numpy as np
import peer
from scipy.optimize.elementwise import find_root
from scipy.special import logsumexp, ndtr, ndtri
from sklearn.isotonic import IsotonicRegression
from sklearn.linear_model import LogisticRegression

given = peer.inputs()
samples, mean, deviation, scores = (given[name] for name in ("samples", "mean", "deviation", "probability"))
weights = given["weights"] / given["weights"].sum(axis=1, keepdims=True)


def crps():
    count = samples.shape[1]
    spread = np.sort(samples, axis=1) @ (2 * np.arange(count) - count + 1) / count**2
    return np.abs(samples - given["actual"][:, None]).mean(axis=1) - spread


def quantile():
    def excess(y, rows):
        rows = rows.astype(int)
        return (weights[rows] * ndtr((y[:, None] - mean[rows]) / deviation[rows])).sum(axis=1) - 0.9

    own = mean + ndtri(0.9) * deviation
    return find_root(excess, (own.min(axis=1), own.max(axis=1)), args=(np.arange(len(mean)),)).x


def density():
    z = (samples[:, :, None] - mean[:, None, :]) / deviation[:, None, :]
    peaks = np.log(weights / deviation / np.sqrt(2 * np.pi))
    return logsumexp(peaks[:, None, :] - 0.5 * z * z, axis=2).ravel()


def isotonic():
    return IsotonicRegression().fit(scores, given["events"]).predict(scores)


def platt():
    model = LogisticRegression(C=np.inf, solver="newton-cholesky", tol=1e-8)
    return model.fit(scores[:, None], given["events"]).predict_proba(scores[:, None])[:, 1]


peer.report(
    {
        work.__name__: peer.measure(work, repeats=3, keep=lambda result: result[: given["kept"]])
        for work in (crps, quantile, density, isotonic, platt)
    }
)
