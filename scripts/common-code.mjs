// Collects the stretches that several modules repeat, which are mostly Rust's standard library. Modules are packed
// after this collection, so that a bundle holds such code once.

/** Repeats are found as equal windows of this many bytes. */
const WINDOW = 16;
const HASH_BITS = 24;
/** A stretch goes on past this many bytes that differ, such as a function's index. */
const LONGEST_GAP = 8;
const FEWEST_WINDOWS = 64;
const FEWEST_OWNERS = 3;

function hashWindows(bytes) {
  const hashes = new Int32Array(Math.max(0, bytes.length - WINDOW));
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let start = 0; start < hashes.length; start++) {
    let hash = 0;
    for (let at = start; at < start + WINDOW; at += 4)
      hash = Math.imul((hash ^ (hash >>> 15)) + view.getInt32(at), 0x9e3779b1);
    hashes[start] = hash >>> (32 - HASH_BITS);
  }
  return hashes;
}

/** What several of `modules` hold and `known` does not. */
export function commonCode(modules, known) {
  const hashes = modules.map(hashWindows);
  const [owners, lastOwner] = [new Uint8Array(1 << HASH_BITS), new Uint8Array(1 << HASH_BITS)];
  hashes.forEach((windows, index) => {
    for (const hash of windows) {
      if (lastOwner[hash] !== index + 1) owners[hash]++;
      lastOwner[hash] = index + 1;
    }
  });
  for (const hash of hashWindows(known)) owners[hash] = 0;

  const stretches = [];
  hashes.forEach((windows, index) => {
    for (let first = 0; first < windows.length; first++) {
      if (owners[windows[first]] < FEWEST_OWNERS) continue;
      let [last, count] = [first, 0];
      for (let at = first; at < windows.length && at - last <= WINDOW + LONGEST_GAP; at++) {
        if (owners[windows[at]] >= FEWEST_OWNERS) [last, count] = [at, count + 1];
      }
      if (count >= FEWEST_WINDOWS) {
        stretches.push(modules[index].subarray(first, last + WINDOW));
        for (const hash of windows.subarray(first, last + 1)) owners[hash] = 0;
      }
      first = last;
    }
  });
  return Buffer.concat(stretches);
}
