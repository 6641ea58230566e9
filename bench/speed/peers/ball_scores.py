import numpy as np
import peer

given = peer.inputs()
actual = given["actual"]
rows, outputs = actual.shape
samples = given["samples"].reshape(rows, -1, outputs)


def by_differences(points, centers):
    return sum((points[:, :, None, k] - centers[:, None, :, k]) ** 2 for k in range(outputs)).min(axis=2)


def by_products(points, centers):
    squares = (-2 * centers) @ points.transpose(0, 2, 1)
    squares += (centers**2).sum(axis=2)[:, :, None]
    return squares.min(axis=1) + (points**2).sum(axis=2)


def covered(nearest, block, stop=rows):
    """Blocks of rows keep the temporary arrays in the processor's cache."""
    ranks = np.zeros(stop)
    for start in range(0, stop, block):
        own = samples[start : start + block]
        squares = nearest(np.concatenate([actual[start : start + block, None], own[:, 100:]], axis=1), own[:, :100])
        ranks[start : start + block] = (squares[:, 1:] < squares[:, :1]).sum(axis=1)
    rank = int(np.ceil((stop + 1) * 0.9)) - 1
    return ranks <= np.partition(ranks, rank)[rank]


choices = [(nearest, block) for nearest in (by_differences, by_products) for block in (5, 20, 100)]
best = min(choices, key=lambda choice: peer.measure(lambda: covered(*choice, stop=300), repeats=3)["seconds"])
timing = peer.measure(lambda: covered(*best), keep=lambda inside: inside.astype(int))
peer.report({**timing, "form": best[0].__name__.replace("_", " ")})
