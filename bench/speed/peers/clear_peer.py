"""clear-uq pins versions of NumPy and scikit-learn that clash with the other peers', and wants PyTorch for networks
that are not used here. So it is installed apart, without its pins, and its networks are left unloaded."""

import contextlib
import io
import subprocess
import sys
import types
from pathlib import Path

import numpy as np
import peer

PACKAGES = ["clear-uq==0.3.1", "progressbar2==4.7.1", "pygam==0.12.0", "python-utils==5.0.0", "tqdm==4.70.2", "typing-extensions==4.16.0", "xgboost-cpu==2.1.4"]
FOLDER = Path(__file__).parents[3] / ".cache" / "clear-uq"
if not (FOLDER / "clear").exists():
    subprocess.run([sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--target", FOLDER, *PACKAGES], check=True)
sys.path.append(str(FOLDER))
networks = types.ModuleType("clear.models.general")
networks.SimultaneousQuantileRegressor = type("Unused", (), {})
sys.modules.update({"clear.models": types.ModuleType("clear.models"), networks.__name__: networks})

from clear.clear import CLEAR

data = peer.inputs()
is_held = np.isin(np.arange(len(data["y"])), data["held"])
x, y = data["x"][~is_held], data["y"][~is_held]
lambdas = np.concatenate([np.arange(10) / 100, np.logspace(-1, 2, 4001)])


def parts(model, rows):
    center, low, high, _ = model.predict_epistemic(rows)
    names = ["median", "lower", "upper"]
    return dict(zip(names, [center, low, high])), dict(zip(names, model.predict_aleatoric(rows, epistemic_preds=center)))


def work():
    model = CLEAR(data["level"], lambdas=lambdas, n_bootstraps=data["members"], random_state=0, n_jobs=1)
    model.fit_epistemic(x, y, "xgb", {"n_jobs": 1})
    center = model.predict_epistemic(x)[0]
    model.fit_aleatoric(x, y, "xgb", {"n_jobs": 1}, fit_on_residuals=True, epistemic_preds=center)
    doubt, noise = parts(model, data["x"][is_held])
    model.calibrate(data["y"][is_held], doubt["median"], *noise.values(), doubt["lower"], doubt["upper"], verbose=False)
    return model.predict(data["fresh"], *parts(model, data["fresh"]))


with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
    theirs = peer.measure(work, repeats=1, keep=lambda ends: {"lower": ends[0], "upper": ends[1]})
peer.report(theirs)
