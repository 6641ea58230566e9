/** Made-up tables, the same on every visit, as the text of CSV files. */

import { writeCsv } from "leeway/table";

/** Lehmer's generator, which is plenty for an illustration. */
function uniforms(): () => number {
  let state = 20_240_229;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}

/** Bell-shaped, with mean 0 and variance 1. */
function noise(uniform: () => number): number {
  return 2 * (uniform() + uniform() + uniform()) - 3;
}

/** Rents scatter more for large flats, so good intervals differ in width. */
function rents(): string {
  const uniform = uniforms();
  const rows = Array.from({ length: 800 }, () => {
    const area = Math.round(25 + 125 * uniform() * uniform() + 20 * uniform());
    const [district, rate] = (
      [
        ["center", 17],
        ["harbor", 14],
        ["suburb", 11],
      ] as const
    )[Math.floor(3 * uniform())];
    const [floor, age] = [Math.floor(8 * uniform()), Math.floor(90 * uniform())];
    const rent = 200 + area * (rate - age / 40 + 1.7 * noise(uniform)) + 12 * floor;
    return [area, district, floor, uniform() < 0.1 ? null : age, Math.round(rent)];
  });
  return writeCsv([["area", "district", "floor", "age", "rent"], ...rows]);
}

/** The kinds overlap, so some fruit need more than one label. */
function fruit(): string {
  const uniform = uniforms();
  const kinds = [
    ["apple", 160, 74, 12],
    ["orange", 175, 76, 9.5],
    ["peach", 140, 68, 10],
    ["pear", 170, 65, 11.5],
  ] as const;
  const rows = Array.from({ length: 600 }, () => {
    const [kind, grams, width, sugar] = kinds[Math.floor(4 * uniform())];
    const measure = (mean: number, spread: number): number => Number((mean + spread * noise(uniform)).toFixed(1));
    return [measure(grams, 16), measure(width, 4), measure(sugar, 1), kind];
  });
  return writeCsv([["grams", "width", "sugar", "kind"], ...rows]);
}

export const SAMPLES = [
  { label: "Rents", file: "rents.csv", make: rents },
  { label: "Fruit", file: "fruit.csv", make: fruit },
];
