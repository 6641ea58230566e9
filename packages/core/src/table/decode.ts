/** From bytes in any encoding to whole lines of text. */

import { invalidOption } from "../runtime/errors.js";
import { show } from "../runtime/wording.js";
import { joinBytes } from "./bytes.js";
import { checkLimit, invalidFile, LIMITS, type Warn } from "./grid.js";

const ADVICE = 'Save it as UTF-8, or set the option "encoding", such as windows-1251, gbk or shift_jis.';

/** Western words have few accented letters in a row; other scripts have whole words of high bytes. */
const LONGEST_WESTERN_RUN = 3;

/** The encoding that a byte-order mark states, or UTF-16 by its zero bytes. */
function markedEncoding([a, b, c, d]: Uint8Array): string | undefined {
  if (a === 0xff && b === 0xfe && c === 0 && d === 0) throw invalidFile("The file is in UTF-32. Save it as UTF-8.");
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)) return "utf-16be";
  return undefined;
}

function attempt(decoder: TextDecoder, bytes: Uint8Array, stream = false): string | undefined {
  try {
    return decoder.decode(bytes, { stream });
  } catch {
    return undefined;
  }
}

async function* decodeAs(encoding: string, chunks: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(encoding, { fatal: true });
  } catch {
    throw invalidOption(`There is no encoding ${show(encoding)}. Try utf-8, windows-1252, windows-1251 or shift_jis.`);
  }
  const decode = (bytes: Uint8Array, stream: boolean): string => {
    const text = attempt(decoder, bytes, stream);
    if (text === undefined) throw invalidFile(`The file is not valid ${encoding}, or is cut short. ${ADVICE}`);
    return text;
  };
  for await (const chunk of chunks) yield decode(chunk, true);
  yield decode(new Uint8Array(), false);
}

/** Reads each run of high bytes as UTF-8 if it is that, and otherwise as Windows-1252. */
function decodeMixed(bytes: Uint8Array, utf8: TextDecoder, warn: Warn): string {
  // Node 20 maps the euro sign and its neighbors correctly only when streaming.
  const western = new TextDecoder("windows-1252").decode(bytes, { stream: true });
  const known = new Map<string, string>();
  return western.replace(/\P{ASCII}+/gu, (run, at: number) => {
    const text = known.get(run) ?? attempt(utf8, bytes.subarray(at, at + run.length));
    known.set(run, text ?? run);
    if (text !== undefined) return text;
    if (run.length > LONGEST_WESTERN_RUN || /\p{Cc}/u.test(run)) {
      throw invalidFile(`The file is not UTF-8 text, and does not say what its encoding is. ${ADVICE}`);
    }
    const example = show(western.slice(Math.max(0, at - 8), at + 10));
    warn(
      "guessed-encoding",
      `The file is not UTF-8, and was read as Windows-1252: ${example}. If that is wrong, set the option "encoding".`,
    );
    return run;
  });
}

async function* decodeUnmarked(chunks: AsyncIterable<Uint8Array>, warn: Warn): AsyncGenerator<string> {
  const utf8 = new TextDecoder("utf-8", { fatal: true });
  const decode = (bytes: Uint8Array): string => attempt(utf8, bytes) ?? decodeMixed(bytes, utf8, warn);
  let held: Uint8Array = new Uint8Array();
  for await (const chunk of chunks) {
    const bytes = held.length > 0 ? joinBytes([held, chunk]) : chunk;
    let end = bytes.length;
    while (end > held.length && bytes[end - 1] >= 0x80) end--;
    if (end === held.length) end = 0;
    held = bytes.slice(end);
    checkLimit(held.length, LIMITS.row, "characters in a row");
    yield decode(bytes.subarray(0, end));
  }
  yield decode(held);
}

/** Pieces of text in which every line end is "\n". Each piece ends with one, unless a line is longer than a chunk. */
export async function* decodeText(
  chunks: AsyncIterable<Uint8Array>,
  start: Uint8Array,
  encoding: string | undefined,
  warn: Warn,
): AsyncGenerator<string> {
  const known = markedEncoding(start) ?? encoding;
  let held = "";
  for await (const piece of known ? decodeAs(known, chunks) : decodeUnmarked(chunks, warn)) {
    // A final "\r" is left as it is until it is known whether "\n" follows.
    const text = (held + piece).replace(/\r\n|\r(?!$)/g, "\n");
    const end = text.lastIndexOf("\n") + 1 || (text.endsWith("\r") ? text.length - 1 : text.length);
    held = text.slice(end);
    if (end > 0) yield text.slice(0, end);
  }
  yield `${held.replace("\r", "")}\n`;
}

/** Batches of lines, with the number of the first. */
export async function* splitLines(pieces: AsyncIterable<string>): AsyncGenerator<{ lines: string[]; first: number }> {
  let [held, first] = ["", 1];
  for await (const piece of pieces) {
    const lines = piece.split("\n");
    lines[0] = held + lines[0];
    held = lines.pop() ?? "";
    checkLimit(held.length, LIMITS.row, "characters in a row", `Line ${first} is longer.`);
    yield { lines, first };
    first += lines.length;
  }
}
