"""Peers of cases/robust.mjs. The mixtures are given leeway's starting values."""

import warnings

import numpy as np
import peer
from scipy.special import softmax
from sklearn.mixture import GaussianMixture

warnings.simplefilter("ignore")
given = peer.inputs()
center, steps = given["center"], given["steps"]
columns = center.shape[1]


def start(name):
    parts = given[name].reshape(-1, columns + columns**2)
    return np.full(len(parts), 1 / len(parts)), parts[:, :columns], parts[:, columns:].reshape(-1, columns, columns)


def crisp():
    weights, means, covariances = start("crispStart")
    begin = {"weights_init": weights, "means_init": means, "precisions_init": np.linalg.inv(covariances)}
    model = GaussianMixture(len(weights), max_iter=steps, tol=0, reg_covar=0, init_params="random", **begin)
    return model.fit(center).means_.ravel()


def fuzzy():
    weights, means, covariances = start("fuzzyStart")
    spreads = given["deviation"][:, :, None] ** 2 * np.eye(columns)
    for _ in range(steps):
        total, offsets = covariances[:, None] + spreads, center - means[:, None]
        inverse = np.linalg.inv(total)
        pulls = (inverse @ offsets[..., None])[..., 0]
        logs = np.log(weights)[:, None] - 0.5 * (np.linalg.slogdet(total)[1] + (pulls * offsets).sum(axis=2))
        shares = softmax(logs, axis=0)
        weights = shares.mean(axis=1)
        shares /= shares.sum(axis=1, keepdims=True)
        first = np.einsum("kn,kni->ki", shares, pulls)
        second = (shares[..., None] * pulls).transpose(0, 2, 1) @ pulls - np.einsum("kn,knij->kij", shares, inverse)
        means = means + (covariances @ first[..., None])[..., 0]
        covariances = covariances + covariances @ (second - first[:, :, None] * first[:, None]) @ covariances
    return means.ravel()


def enumeration():
    x, y = ((values - values.mean(axis=0)) / values.std(axis=0) for values in (given["x"], given["y"]))
    size = x.shape[1]
    included = (np.arange(2**size)[:, None] >> np.arange(size)) & 1
    scales = np.where(included, 5, 1e-6)
    matrices, pulls = np.eye(size) + scales[:, :, None] * (x.T @ x) * scales[:, None], scales * (x.T @ y)
    residuals = y @ y - (np.linalg.solve(matrices, pulls[..., None])[..., 0] * pulls).sum(axis=1)
    logs = -0.5 * np.linalg.slogdet(matrices)[1] - (len(y) / 2 + 1e-5) * np.log(1e-5 + residuals / 2)
    return softmax(logs) @ included


peer.report({work.__name__: peer.measure(work, repeats=3) for work in (crisp, fuzzy, enumeration)})
