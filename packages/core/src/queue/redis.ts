/** What both ends of a queue share: the optional libraries, the connection, and how values are stored. */

import { deserialize, serialize } from "node:v8";
import type { Redis } from "ioredis";
import { invalidOption, LeewayError } from "../runtime/errors.js";
import { text } from "../runtime/options.js";

export interface QueueOptions {
  /** Such as `"redis://localhost:6379"`. Whoever can write to this server can run jobs on its workers. */
  redis: string;
  /** The queue's name; `"leeway"` by default. */
  name?: string;
}

export function queueChecks() {
  return { redis: text(), name: text("leeway") };
}

/** Fails at once if the server does not answer; later outages are retried. */
export async function connect(
  url: string,
  name: string,
): Promise<{ bullmq: typeof import("bullmq"); connection: Redis }> {
  if (!/^rediss?:\/\//.test(url) || !URL.canParse(url))
    throw invalidOption('redis must be a URL such as "redis://localhost:6379".');
  if (!/^[\w.-]+$/.test(name))
    throw invalidOption("name may hold only letters, digits, dots, hyphens and underscores.");
  const [bullmq, { Redis }] = await Promise.all([import("bullmq"), import("ioredis")]).catch((cause) => {
    throw new LeewayError("unsupported", "Queues need two more packages: npm install bullmq ioredis", { cause });
  });
  const connection = new Redis(url, { lazyConnect: true, maxRetriesPerRequest: null });
  let cause: Error | undefined;
  connection.on("error", (error) => {
    cause = error;
  });
  try {
    await connection.connect();
    return { bullmq, connection };
  } catch {
    connection.disconnect();
    // The host alone is named, because the URL may hold a password.
    throw new LeewayError(
      "invalid-option",
      `Cannot use Redis at ${new URL(url).host}: ${cause?.message ?? "it hung up"}.`,
      { cause },
    );
  }
}

/** BullMQ stores JSON, which has no typed arrays. */
export function toText(value: unknown): string {
  return serialize(value).toString("base64");
}

export function fromText<Value>(stored: string): Value {
  return deserialize(Buffer.from(stored, "base64"));
}
