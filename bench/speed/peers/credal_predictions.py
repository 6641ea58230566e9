import numpy as np
import peer
from scipy.optimize import minimize
from scipy.special import entr

given = peer.inputs()
TOTAL = {"type": "eq", "fun": lambda p: p.sum() - 1, "jac": np.ones_like}


def extreme(lower, upper, sign):
    start = lower + (upper - lower) * (1 - lower.sum()) / (upper - lower).sum()
    found = minimize(
        lambda p: sign * entr(p).sum(),
        start,
        jac=lambda p: -sign * (np.log(p) + 1),
        method="SLSQP",
        bounds=list(zip(lower, upper)),
        constraints=TOTAL,
    )
    return sign * found.fun


def entropy():
    return [[extreme(*box, sign) for box in zip(given["lower"], given["upper"])] for sign in (1, -1)]


def sets():
    kept = []
    for lower, upper in zip(given["freshLower"], given["freshUpper"]):
        above, below = given["knownLower"] - upper, lower - given["knownUpper"]
        near, far = np.maximum(np.maximum(above, below), 0), np.minimum(above, below)
        is_kept = np.einsum("ij,ij->i", near, near) <= np.einsum("ij,ij->i", far, far).min()
        kept.append(np.unique(given["y"][is_kept]))
    return np.concatenate(kept)


peer.report({"entropy": peer.measure(entropy, 3), "sets": peer.measure(sets, 3)})
