// Credal networks. Set LEEWAY_DATA to the data folder of the replications to add win95pts and andes.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { credalNetwork, readNetwork, writeBif } from "leeway/networks";
import { chainVariables, randomVariables } from "../../networks.mjs";
import { seeded } from "../../random.mjs";
import { agrees, measure, python } from "../measure.mjs";

function* chains() {
  for (const nodes of [10_000, 100_000]) {
    const network = credalNetwork(chainVariables(nodes));
    const ours = measure(() => network.marginals({ evidence: { [`x${nodes - 1}`]: 1 } }), { repeats: 3 });
    yield { work: `2U, all marginals of a chain of ${nodes.toLocaleString("en")}`, ours };
  }
}

/** Observes the last ten leaves. Both sides stop at a change of 1e-9, and return every marginal. */
function loopy(name, network) {
  const { variables } = network;
  const parents = new Set(variables.flatMap((own) => own.parents));
  const leaves = variables.filter((own) => !parents.has(own.name)).slice(-10);
  const [evidence, tolerance] = [Object.fromEntries(leaves.map((own) => [own.name, own.states[0]])), 1e-9];
  const ours = measure(() => network.marginals({ method: "l2u", evidence, tolerance }), { repeats: 201 });
  const names = variables.map((own) => own.name);
  const theirs = python("loopy_credal", { ...writeBif(network), observed: Object.keys(evidence), names, tolerance });
  const bounds = variables.flatMap((own) => ours.result.marginals[own.name][own.states[0]]);
  return {
    work: `L2U with evidence, ${name}`,
    ours,
    peer: "pyAgrum",
    theirs,
    target: 20,
    agree: agrees(bounds, theirs.result, 1e-5),
  };
}

export default function* () {
  yield* chains();
  yield loopy(
    "random, 200 nodes and 300 arcs",
    credalNetwork(randomVariables(seeded(0), { nodes: 200, density: 1.5, width: 0.1 })),
  );
  const data = process.env.LEEWAY_DATA;
  for (const name of data ? ["win95pts", "andes"] : []) {
    yield loopy(name, readNetwork(readFileSync(join(data, "networks/bnlearn", `${name}.bif`), "utf8")).widen(0.05));
  }
}
