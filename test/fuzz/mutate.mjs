/** Small random damage to text and bytes. */

export const pick = (random, options) => options[random.below(options.length)];

const TOKENS = [
  ...`"'{}[]()<>,;:|=*/+-%@?#&\\\n\r\t\0 .e^`,
  ...["", "0", "-1", "1e308", "1e999", "1e-320", "NaN", "Infinity", "4294967296", "99999999", "0.5", "__proto__"],
  ...["constructor", "\ufeff", "\ud800", "é", "/*", "//", "<!--", "&#x110000;", "<=", "2024-13-45", "1,5"],
];

export function mutateText(random, original) {
  let text = original;
  for (let edits = 1 + random.below(3); edits > 0; edits--) {
    const start = random.below(text.length + 1);
    const end = start + random.below(random.below(2) ? 3 : 30);
    const [before, span, after] = [text.slice(0, start), text.slice(start, end), text.slice(end)];
    const token = pick(random, TOKENS);
    text = pick(random, [
      () => before + token + after,
      () => before + token + span + after,
      () => before + (span + after).replace(/[\w.]+/, token),
      () => before + (span + after).replace(/[\d.]+/, token),
      () => before + after,
      () => before + span + span + after,
      () => (random.below(8) ? before + span : before + (span || token).repeat(5000) + after),
    ])();
  }
  return text;
}

export function mutateBytes(random, original) {
  const bytes = Uint8Array.from(original);
  if (random.below(10) === 0) return bytes.subarray(0, random.below(bytes.length));
  for (let edits = 1 + random.below(3); edits > 0; edits--) {
    // Lengths and counts gather at the start.
    const at = random.below(random.below(3) ? bytes.length : Math.min(64, bytes.length));
    bytes[at] = pick(random, [0, 0x7f, 0xff, random.below(256), bytes[at] ^ (1 << random.below(8))]);
  }
  return bytes;
}
