import math

import numpy as np
import peer

scores = peer.inputs()["scores"]
index = math.ceil((len(scores) + 1) * 0.9) - 1
peer.report(peer.measure(lambda: np.partition(scores, index)[index], repeats=21))
