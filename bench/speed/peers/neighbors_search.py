import peer
from sklearn.neighbors import NearestNeighbors

given = peer.inputs()


def search(algorithm, queries):
    return NearestNeighbors(n_neighbors=10, algorithm=algorithm).fit(given["points"]).kneighbors(queries)[1]


def estimated_seconds(algorithm):
    """Extrapolates from two small batches, since a tree in many dimensions would take minutes."""
    few, more = (peer.measure(lambda: search(algorithm, given["queries"][:n]), repeats=1)["seconds"] for n in (1, 51))
    return few + (more - few) * len(given["queries"]) / 50


best = min(["brute", "kd_tree", "ball_tree"], key=estimated_seconds)
timing = peer.measure(lambda: search(best, given["queries"]), repeats=1, keep=lambda found: found.ravel())
peer.report({**timing, "algorithm": best})
