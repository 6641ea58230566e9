import peer
import pyagrum

given = peer.inputs()
pyagrum.setNumberOfThreads(1)
for name in ("lower", "upper"):
    (peer.FOLDER / f"{name}.bif").write_text(given[name])
evidence = peer.FOLDER / "observed.evi"
evidence.write_text("[EVIDENCE]\n" + "".join(f"{name} 1 0\n" for name in given["observed"]))

network = pyagrum.CredalNet(str(peer.FOLDER / "lower.bif"), str(peer.FOLDER / "upper.bif"))
network.intervalToCredal()
network.computeBinaryCPTMinMax()


def infer(has_evidence=True, sweeps=None):
    engine = pyagrum.CNLoopyPropagation(network)
    engine.setEpsilon(given["tolerance"])
    if sweeps:
        engine.setPeriodSize(sweeps)
        engine.setMaxIter(sweeps)
    if has_evidence:
        engine.insertEvidenceFile(str(evidence))
    engine.makeInference()
    return engine


def prior_bounds():
    engine = infer(has_evidence=False)
    return [ask(name).tolist()[0] for name in given["names"] for ask in (engine.marginalMin, engine.marginalMax)]


peer.report(
    {
        "stopping": peer.measure(infer, 21, keep=lambda engine: engine.nbrIterations()),
        "continuing": peer.measure(lambda: infer(sweeps=given["sweeps"]), 5, keep=lambda engine: engine.nbrIterations()),
        "priors": prior_bounds(),
    }
)
