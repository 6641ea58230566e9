import peer
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

given = peer.inputs()


def distance():
    costs = cdist(given["first"], given["second"], "sqeuclidean")
    return float(costs[linear_sum_assignment(costs)].mean() ** 0.5)


peer.report(peer.measure(distance, 3))
