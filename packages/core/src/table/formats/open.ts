/** Tells a file's format from its content, and opens it. */

import { LeewayError } from "../../runtime/errors.js";
import { joinBytes, peek, takeAll } from "../bytes.js";
import { decodeText } from "../decode.js";
import { type Grid, invalidFile, type Warn } from "../grid.js";
import type { ReadOptions } from "../options.js";
import { openArff } from "./arff.js";
import { openArrow, openParquet, openWorkbook } from "./binary.js";
import { openDelimited } from "./delimited.js";
import { isJsonLines, openJson, openJsonLines } from "./json.js";

const SAMPLE_LENGTH = 2 ** 17;

function binaryFormat(start: Uint8Array): ReadOptions["format"] {
  const signature = String.fromCharCode(...start.subarray(0, 8));
  const begins = (...marks: string[]): boolean => marks.some((mark) => signature.startsWith(mark));
  if (begins("PK\x03\x04")) return "xlsx";
  if (begins("PAR1\x15")) return "parquet";
  if (begins("ARROW1\0", "\xff\xff\xff\xff")) return "arrow";
  if (begins("\xd0\xcf\x11\xe0")) throw invalidFile("This is an old or encrypted Excel file. Save it as xlsx or CSV.");
  if (begins("\x1f\x8b", "\x28\xb5\x2f\xfd", "\xfd7zXZ")) throw invalidFile("The file is compressed. Unpack it first.");
  if (begins("%PDF-", "\x89PNG", "\xff\xd8\xff")) throw invalidFile("This is a document or an image, not a table.");
  if (begins("LEEWAY\x01")) throw invalidFile("This is a saved model, not a table.");
  return undefined;
}

function textFormat(sample: string): ReadOptions["format"] {
  if (/^[ \t]*@(relation|attribute)\s/im.test(sample) && /^\s*[%@]/.test(sample)) return "arff";
  const code = sample.replace(/^[ \t]*\/\/.*/gm, "");
  if (/^\s*\{\s*["'}]/.test(code)) return isJsonLines(code) ? "jsonl" : "json";
  if (/^\s*\[\s*[[{\]]/.test(code)) return "json";
  if (/^\s*<(!doctype|html|\?xml)/i.test(sample)) throw invalidFile("This is HTML or XML. Save the table as CSV.");
  return "csv";
}

/** Drops the fence lines around text that was copied from Markdown. */
async function* unfenced(pieces: AsyncIterable<string>): AsyncGenerator<string> {
  for await (const piece of pieces) yield piece.replace(/^```\w* *$/gm, "");
}

export async function openGrid(source: AsyncGenerator<Uint8Array>, options: ReadOptions, warn: Warn): Promise<Grid> {
  const [head, chunks] = await peek(source, 8);
  const start = joinBytes(head);
  const format = options.format ?? binaryFormat(start);
  if (format === "xlsx" || format === "parquet" || format === "arrow") {
    const { buffer } = joinBytes(await takeAll(chunks));
    try {
      if (format === "xlsx") return await openWorkbook(buffer, options.sheet, warn);
      return await (format === "parquet" ? openParquet(buffer) : openArrow(buffer));
    } catch (error) {
      if (error instanceof LeewayError) throw error;
      throw invalidFile(`The file cannot be read as ${format}; it may be damaged or cut short (${error}).`, error);
    }
  }
  const [pieces, whole] = await peek(decodeText(chunks, start, options.encoding, warn), SAMPLE_LENGTH);
  const fenced = pieces.join("");
  const text = /^\s*```/.test(fenced) ? unfenced(whole) : whole;
  const sample = text === whole ? fenced : fenced.replace(/^```\w* *$/gm, "");
  if (fenced.length < SAMPLE_LENGTH && sample.trim() === "") throw invalidFile("The file is empty.");
  const chosen = format ?? textFormat(sample);
  if (chosen === "arff") return openArff(text);
  if (chosen === "jsonl") return openJsonLines(text);
  if (chosen === "json") return openJson((await takeAll(text)).join(""));
  return openDelimited(text, sample, options);
}
