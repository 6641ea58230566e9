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


def infer():
    engine = pyagrum.CNLoopyPropagation(network)
    engine.setEpsilon(given["tolerance"])
    engine.insertEvidenceFile(str(evidence))
    engine.makeInference()
    return engine


def first_state_bounds(engine):
    return [ask(name).tolist()[0] for name in given["names"] for ask in (engine.marginalMin, engine.marginalMax)]


peer.report(peer.measure(infer, keep=first_state_bounds))
