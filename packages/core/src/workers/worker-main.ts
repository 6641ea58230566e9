/** What runs inside a worker thread. The build bundles it, without the WebAssembly, into a string. */

import { expose } from "comlink";
import { type ModuleSource, provided } from "../runtime/compile.js";
import { runTask, type Task } from "./task.js";

export interface Greeting {
  readonly port: MessagePort;
  /** Each module's source, by name. */
  readonly modules: Readonly<Record<string, ModuleSource>>;
}

function serve({ port, modules }: Greeting): void {
  for (const [name, source] of Object.entries(modules)) provided.set(name, source);
  // comlink ignores messages without an id, so progress can share its port.
  expose((task: Task) => runTask(task, (share) => port.postMessage({ share })), port);
}

const parent = globalThis.process?.getBuiltinModule?.("node:worker_threads").parentPort;
if (parent) parent.once("message", serve);
else addEventListener("message", ({ data }) => serve(data), { once: true });
