import fc from "fast-check";
import { LeewayError } from "leeway";
import { credalNetwork, readEvidence, readNetwork, writeBif, writeUai } from "leeway/networks";
import { describe, expect, it } from "vitest";
import { expectRefusal } from "../../../../../test/support/check-contract.js";
import { near } from "../../../../../test/support/networks.js";
import { seeded, softmax, times } from "../../../../../test/support/random.js";

const BIF = `\ufeff// A comment.
network "two nodes" { property url http://example.org/a "b;c"; }
variable A { type discrete [ 2 ] { yes, no }; }
variable B /* no brace */ type discrete[3] {<5, "5 to 9", >=10}; property x = (1, 2); }
probability ( A ) { default 0.25 0.75; }
probability ( B | A ) {
  (no) 0.5, 0.25, 2.5e-1;
  (yes) 0 0 1;
}`;
const XMLBIF = `<?xml version="1.0"?>
<!DOCTYPE BIF [ <!ELEMENT BIF ( NETWORK )*> <!ENTITY big "x"> ]>
<BIF VERSION="0.3"><NETWORK><NAME>&big;</NAME><!-- <VARIABLE> -->
<VARIABLE><NAME>A</NAME><OUTCOME>yes</OUTCOME><OUTCOME>n&#111;</OUTCOME><PROPERTY/></VARIABLE>
<VARIABLE><NAME>B</NAME><OUTCOME>&lt;5</OUTCOME><OUTCOME>5 to 9</OUTCOME><OUTCOME><![CDATA[>=10]]></OUTCOME></VARIABLE>
<DEFINITION><FOR>B</FOR><GIVEN>A</GIVEN><TABLE>0 0 1 0.5 0.25 0.25</TABLE></DEFINITION>
<DEFINITION><FOR>A</FOR><TABLE>0.25 0.75</TABLE></DEFINITION>
</NETWORK></BIF>`;
const BAYES = "BAYES\n2\n2 3\n2\n1 0\n2 0 1\n2 0.25 0.75\n6 0 0 1 0.5 0.25 0.25";
const V_CREDAL = "V-CREDAL 1 3 1 1 0\n9 0 1 0 0 0 1 0.5 0.5 0";
const H_CREDAL = "H-CREDAL 1 3 1 1 0\n3 1 -1 0\n1 0";

const tables = (network) => network.variables.map(({ name }) => network.table(name));
const bounds = (network) => tables(network).flatMap((rows) => rows.flatMap(({ lower, upper }) => [...lower, ...upper]));

describe("readNetwork", () => {
  it("reads one network alike from every format", () => {
    const network = readNetwork(BIF);
    expect(network.table("B")[1]).toEqual({ given: ["no"], lower: [0.5, 0.25, 0.25], upper: [0.5, 0.25, 0.25] });
    expect(readNetwork(XMLBIF).variables).toEqual(network.variables);
    const flat = BIF.replace(/\(no\)[^}]*/, "table 0 0.5 0 0.25 1 0.25;");
    for (const text of [XMLBIF, BAYES, flat, BIF.replaceAll("\n", "\r")])
      expect(bounds(readNetwork(text))).toEqual(bounds(network));
  });

  it("finds the vertices of inequalities", () => {
    const vertices = (text: string) => readNetwork(text).table("0")[0].vertices.map(String).sort();
    expect(vertices(H_CREDAL)).toEqual(vertices(V_CREDAL));
    expect(vertices("H-CREDAL 1 3 1 1 0 6 1 -1 0 -1 1 0 2 0 0")).toEqual(["0,0,1", "0.5,0.5,0"]);
    expect(bounds(readNetwork("H-CREDAL 1 2 1 1 0 4 -10 0 1 0 2 -2 0.6"))).toEqual(near([0.2, 0.4, 0.6, 0.8]));
  });

  it("reads blocks in CREMA's order when the parents differ in size", () => {
    const blocks = times(6, (block) => `2 0.${block} ${1 - block / 10}`).join(" ");
    const network = readNetwork(`V-CREDAL 3 2 3 2 3 1 0 1 1 3 0 1 2  2 1 0  3 1 0 0  ${blocks}`);
    // Block 1 is (1, 0) with the first parent fastest, which is number 3 with the last fastest, which is (1, 1).
    expect(network.table("2").find(({ lower }) => lower[0] === 0.1).given).toEqual(["1", "1"]);
  });

  it("intersects the bounds of a pair of files", () => {
    const file = (row: string) => `variable A { type discrete [2] {0, 1}; } probability (A) { default ${row}; }`;
    expect(bounds(readNetwork(file("0.6 0.2"), { upper: file("0.9 0.3") }))).toEqual(near([0.7, 0.2, 0.8, 0.3]));
    expectRefusal(() => readNetwork(file("0.6 0.2")), /Line 1: .* sum to 0.8, not 1/);
    expectRefusal(() => readNetwork(file("0.6 0.2"), { upper: BIF }), /"B" is only in/);
    expectRefusal(() => readNetwork(file("0.6 0.2"), { upper: "variable" }), /upper bounds: Line 1/);
  });

  it.each([
    ["", /Line 1: Expected a network/],
    [BIF.replace("(yes)", "(yse)"), /Line 8: "A" has no state "yse"/],
    [BIF.replace("(yes)", "(no)"), /Line 8: .* given twice/],
    [BIF.replace("(yes) 0 0 1;", ""), /Line 6: .* "A" = "yes" is missing/],
    [BIF.replace("0 0 1", "0 1"), /Line 8: .* 2 numbers for 3 states/],
    [BIF.replace("0 0 1", "0 NaN 1"), /Line 8: Expected a number/],
    [BIF.replace("| A", "| Z"), /Line 6: "Z" is not declared/],
    [BIF.replace("*/", ""), /Line 4: A comment is never closed/],
    [BIF.replace("( A )", "( A | B )"), /cycle/],
    [XMLBIF.replace("</BIF>", ""), /Line 3: .* never closed/],
    [XMLBIF.replace("0 0 1 ", ""), /Line 6: .* 3 numbers, but needs 6/],
    [`${BAYES} 1`, /Line 8: Expected the end/],
    [V_CREDAL.replace("0.5 0.5", "0.4 0.4"), /Line 2: .* vertex that sums to 0.8/],
    [H_CREDAL.replace(/0$/, "-2"), /Line 2: .* contradict/],
    ["BAYES 1 2 1 1 0 999999999999 0.5", /the text ends/],
  ])("names the line and the cause (%#)", (text, message) => {
    expect(expectRefusal(() => readNetwork(text), message).code).toBe("invalid-file");
  });

  it.each([
    ["BAYES 2000000", /variables, and the limit/],
    ["BAYES 1 1025", /1025 states, and the limit is 1024/],
    ["BAYES 1 2 1 22", /21 parents, and the limit is 20/],
    ["BAYES 3 1000 1000 1000 3 1 0 1 1 3 0 1 2", /table entries/],
    ["<a>".repeat(100_000), /levels of nesting, and the limit is 32/],
  ])("refuses a size past its limit (%#)", (text, message) => {
    expect(expectRefusal(() => readNetwork(text), message).code).toBe("too-large");
  });

  it("gives a usable network or a typed error for any damage", () => {
    const piece = fc.oneof(
      fc.string({ maxLength: 3 }),
      fc.constantFrom("0", "1", "-1", "1e308", "4294967296", "}", "<", '"', "/*", " 0 "),
    );
    const damage = fc.tuple(fc.constantFrom(BIF, XMLBIF, BAYES, V_CREDAL, H_CREDAL), fc.nat(600), fc.nat(6), piece);
    const survives = fc.property(damage, ([text, place, removed, added]) => {
      const at = place % text.length;
      try {
        const { marginals } = readNetwork(text.slice(0, at) + added + text.slice(at + removed)).marginals();
        return Object.values(marginals).every((own) =>
          Object.values(own).every(([low, high]) => 0 <= low && low <= high && high <= 1),
        );
      } catch (error) {
        return error instanceof LeewayError && ["invalid-file", "too-large"].includes(error.code);
      }
    });
    fc.assert(survives, { seed: 1, numRuns: 2000 });
  });
});

describe("writing", () => {
  const names = fc.uniqueArray(fc.string({ minLength: 1, maxLength: 4, unit: fc.constantFrom(...'a1é "\\/*{;|\n') }), {
    minLength: 4,
    maxLength: 4,
  });
  const networks = fc.tuple(names, fc.nat(), fc.constantFrom(0, 0.1)).map(([own, seed, epsilon]) => {
    const random = seeded(seed);
    const sizes = times(4, () => 1 + random.below(4));
    const variables = own.map((name, index) => {
      const parents = times(index, (parent) => parent).filter(() => random.uniform() < 0.7);
      const rows = parents.reduce((count, parent) => count * sizes[parent], 1);
      const table = times(rows, () => ({ probabilities: softmax(times(sizes[index], random.normal)) }));
      return { name, states: own.slice(0, sizes[index]), parents: parents.map((parent) => own[parent]), table };
    });
    return credalNetwork(variables).widen(epsilon);
  });

  it("keeps any network's bounds, and in BIF its names", () => {
    const returns = fc.property(networks, (network) => {
      const { lower, upper } = writeBif(network);
      expect(readNetwork(lower, { upper }).variables).toEqual(network.variables);
      for (const again of [readNetwork(lower, { upper }), readNetwork(writeUai(network))]) {
        expect(bounds(again)).toEqual(near(bounds(network), 1e-12));
      }
    });
    fc.assert(returns, { seed: 2, numRuns: 60 });
  });
});

describe("readEvidence", () => {
  it("reads cases by position, and likelihoods and queries by name", () => {
    const network = readNetwork(BIF);
    expect(readEvidence("EVID\n2\n2 1 0 0 1\n0", network)).toEqual([
      { evidence: { B: "<5", A: "no" } },
      { evidence: {} },
    ]);
    const sections = "[EVIDENCE]\nA 0 1\nB 1 2 0\n[QUERY]\nB 1\n";
    expect(readEvidence(sections, network)).toEqual([{ evidence: { A: "no", B: [1, 2, 0] }, query: ["B"] }]);
    expectRefusal(() => readEvidence("EVID 1\n1 0 2", network), /Line 2: Expected a state from 0 to 1/);
    expectRefusal(() => readEvidence("[EVIDENCE]\nA 0 0", network), /Line 2: "A" needs 2 likelihoods/);
    expectRefusal(() => readEvidence("EVID 0", {}), /takes a credal network/);
  });
});
