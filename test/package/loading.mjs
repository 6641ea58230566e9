// How Node loads the installed package. check.mjs runs a copy of this beside it.
//
//   node loading.mjs TABLE_FIXTURES

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import * as leeway from "leeway";

const require = createRequire(import.meta.url);

// Start-up time follows the code that is loaded, which unlike time can be checked anywhere.
leeway.calibrateIntervals({ actual: [1, 2, 3], prediction: [0, 0, 0] }).predict({ prediction: [0] });
const loaded = Object.keys(require.cache);
const bytes = loaded.reduce((total, file) => total + readFileSync(file).length, 0);
assert.ok(loaded.length <= 3 && bytes < 100_000, `A first calibration loads ${bytes} bytes from ${loaded}`);

// A class exists once, whichever entry point gives it and however that is loaded.
assert.equal(require("leeway").LeewayError, leeway.LeewayError);
assert.throws(() => require("leeway/dempster").dempster("no counts"), leeway.LeewayError);
const rows = Array.from({ length: 60 }, (_, i) => ({ x: i % 7, y: i % 11 }));
const model = leeway.fitIntervals(rows, { target: "y" });
assert.equal(require("leeway/store").load((await import("leeway/store")).save(model)).constructor, model.constructor);

assert.throws(() => leeway.fitIntervals(rows, { target: "z" }), { stack: /at \S*fitIntervals / });

for (const name of ["book.xlsx", "snappy.parquet", "lz4.arrow"]) {
  const table = await require("leeway/table").readTable(readFileSync(join(process.argv[2], name)));
  assert.equal(table.rows[0].city, "Köln");
}

const pool = require("leeway/workers").createPool({ workers: 1 });
assert.equal((await pool.run("fitIntervals", rows, { target: "y" })).constructor, model.constructor);
await pool.close();
