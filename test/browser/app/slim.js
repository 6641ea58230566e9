// Bundled with the "leeway-slim" condition, so the one module that it has is the one that it fetches.

import { conformalQuantile, provideModule } from "leeway";
import address from "leeway/wasm/conformal.wasm";
import { createPool } from "leeway/workers";

async function report() {
  const scores = [4, 1, 3, 2];
  const before = await Promise.resolve()
    .then(() => conformalQuantile(scores, 0.5))
    .catch((error) => error.code);
  provideModule("conformal", await WebAssembly.compileStreaming(fetch(address)));
  const pool = createPool({ workers: 1 });
  const inWorker = await pool.run("conformalQuantile", scores, 0.5);
  await pool.close();
  return { before, direct: conformalQuantile(scores, 0.5), inWorker };
}

globalThis.report = report();
