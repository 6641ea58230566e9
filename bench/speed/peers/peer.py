"""The Python side of measure.mjs. Name peer scripts so that they do not hide an installed package."""

import json
import re
import statistics
import sys
import time
from pathlib import Path

import numpy as np

FOLDER = Path(sys.argv[1])
WARM_UP_SECONDS = 0.3


def inputs():
    described = json.loads((FOLDER / "inputs.json").read_text())
    return {
        name: np.fromfile(FOLDER / name).reshape(entry["shape"]) if "shape" in entry else entry["value"]
        for name, entry in described.items()
    }


def _peak_megabytes():
    return int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]) / 1024


def measure(work, repeats=5, keep=lambda result: result):
    """The median time after a warm-up, with keep(result) and the extra peak memory of the first run."""
    try:
        Path("/proc/self/clear_refs").write_text("5")
        before = _peak_megabytes()
    except OSError:
        before = None
    warm = time.perf_counter() + WARM_UP_SECONDS
    result = work()
    measured = {} if before is None else {"megabytes": _peak_megabytes() - before}
    while time.perf_counter() < warm:
        work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return {**measured, "seconds": statistics.median(times), "result": keep(result)}


def report(value):
    (FOLDER / "report.json").write_text(json.dumps(value, default=lambda array: array.tolist()))
