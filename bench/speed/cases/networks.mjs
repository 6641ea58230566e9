// Credal networks. Set LEEWAY_DATA to the data folder of the replications to add win95pts and andes.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { credalNetwork, readNetwork, writeBif } from "leeway/networks";
import { chainVariables, randomVariables } from "../../support/networks.mjs";
import { seeded } from "../../support/random.mjs";
import { agrees, measure, python } from "../measure.mjs";

function* chains() {
  for (const nodes of [10_000, 100_000]) {
    const network = credalNetwork(chainVariables(nodes));
    const ours = measure(() => network.marginals({ evidence: { [`x${nodes - 1}`]: 1 } }), { repeats: 3 });
    yield { work: `2U, all marginals of a chain of ${nodes.toLocaleString("en")}`, ours };
  }
}

/**
 * Observes the last ten leaves. Both sides get a tolerance of 1e-9 and compute every marginal; reading the
 * peer's out is not timed. The peer's own stopping rule can end long before that tolerance is met, so a second
 * row allows it as many sweeps as we need, and a third stops us after as few as it takes. Answers are compared
 * without evidence: with it, the peer's differ from enumeration even on a five-node polytree.
 */
function* loopy(name, network) {
  const { variables } = network;
  const parents = new Set(variables.flatMap((own) => own.parents));
  const leaves = variables.filter((own) => !parents.has(own.name)).slice(-10);
  const [evidence, tolerance] = [Object.fromEntries(leaves.map((own) => [own.name, own.states[0]])), 1e-9];
  const ours = measure(() => network.marginals({ method: "l2u", evidence, tolerance }), { repeats: 1001 });
  const [names, { sweeps }] = [variables.map((own) => own.name), ours.result];
  const theirs = python("loopy_credal", {
    ...writeBif(network),
    observed: Object.keys(evidence),
    names,
    tolerance,
    sweeps,
  });
  const { marginals } = network.marginals({ method: "l2u" });
  const agree = agrees(
    variables.flatMap((own) => marginals[own.name][own.states[0]]),
    theirs.priors,
    1e-4,
  );
  for (const run of [theirs.stopping, theirs.continuing]) {
    const [work, peer] = [`L2U with evidence, ${name}, ${sweeps} sweeps`, `pyAgrum, ${run.result} sweeps`];
    yield { work, ours, peer, theirs: run, target: 20, agree };
  }
  const maxSweeps = theirs.stopping.result;
  yield {
    work: `L2U with evidence, ${name}, stopped unconverged after ${maxSweeps} sweeps`,
    ours: measure(() => network.marginals({ method: "l2u", evidence, tolerance, maxSweeps }), { repeats: 1001 }),
    peer: `pyAgrum, ${maxSweeps} sweeps`,
    theirs: theirs.stopping,
    target: 20,
    agree,
  };
}

export default function* () {
  yield* chains();
  yield* loopy(
    "random, 200 nodes and 300 arcs",
    credalNetwork(randomVariables(seeded(0), { nodes: 200, density: 1.5, width: 0.1 })),
  );
  const data = process.env.LEEWAY_DATA;
  for (const name of data ? ["win95pts", "andes"] : []) {
    yield* loopy(name, readNetwork(readFileSync(join(data, "networks/bnlearn", `${name}.bif`), "utf8")).widen(0.05));
  }
}
