// For tsup and vitest: leaves out the parts of Observable Plot that are always reached, but that leeway never uses:
// maps, HTML legends, tips, binning, dodging, curves, time scales and color scales. A bundler cannot see that for itself.

import { readFileSync } from "node:fs";

const NOTHING = "() => {}";

/** What takes the place of each of Plot's top-level declarations. */
const STAND_INS = {
  createProjection: NOTHING,
  projectionAspectRatio: NOTHING,
  createLegends: "() => []",
  exposeLegends: NOTHING,
  inferTips: "() => []",
  binn: NOTHING,
  requireIntervalTree: NOTHING,
  createScaleTime: NOTHING,
  createScaleUtc: NOTHING,
  inferTimeFormat: NOTHING,
  createScaleDiverging: NOTHING,
  createScaleDivergingSqrt: NOTHING,
  createScaleDivergingPow: NOTHING,
  createScaleDivergingLog: NOTHING,
  createScaleDivergingSymlog: NOTHING,
  createScaleQuantile: NOTHING,
  createScaleQuantize: NOTHING,
  createScaleThreshold: NOTHING,
  curves: 'new Map([["linear", curveLinear]])',
  interpolators: "new Map()",
  categoricalSchemes: "new Map()",
  ordinalSchemes: "new Map()",
  quantitativeSchemes: "new Map()",
};

export const PLOT_FILE = /@observablehq[\\/]plot[\\/]dist[\\/]plot\.js$/;

export function trimPlot(path) {
  let source = readFileSync(path, "utf8");
  for (const [name, standIn] of Object.entries(STAND_INS)) {
    const declaration = new RegExp(`^(function|const) ${name}\\b[^]*?^(\\}|\\]\\);)$`, "m");
    if (!declaration.test(source)) throw new Error(`Observable Plot has changed: ${name} is gone.`);
    source = source.replace(declaration, `const ${name} = ${standIn};`);
  }
  return source;
}
