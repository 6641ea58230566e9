/** A small workbook can unpack to gigabytes, or put one cell so far out that the grid up to it fills the heap. */

import { checkLimit, LIMITS } from "../grid.js";

/** A row's or cell's opening tag, and its attributes. */
const TAG = /<(?:\w+:)?(row|c)(?=[\s/>])([^<>]*)>/g;
const REFERENCE = /\sr\s*=\s*["']([^"']*)/;
/** Even an empty row is an array, which takes the room of several cells. */
const CELLS_PER_EMPTY_ROW = 8;

function columnNumber(reference: string): number {
  let column = 0;
  for (let at = 0; reference[at] >= "A"; at++) column = 26 * column + reference.charCodeAt(at) - 64;
  return column;
}

/** The cells of the rectangle that the reader fills in. Cells that are only formatted do not widen it. */
function gridSize(xml: string): number {
  let [row, column, lastRow, height, width] = [0, 0, 0, 0, 0];
  for (const [, tag, attributes] of xml.matchAll(TAG)) {
    const reference = REFERENCE.exec(attributes)?.[1];
    if (tag === "row") {
      [row, column] = [Number(reference) || row + 1, 0];
      lastRow = Math.max(lastRow, row);
      continue;
    }
    column = reference ? columnNumber(reference) : column + 1;
    if (attributes.endsWith("/")) continue;
    height = Math.max(height, row, Number(reference?.replace(/^\D+/, "")) || 0);
    width = Math.max(width, column);
  }
  return Math.max(height * width, CELLS_PER_EMPTY_ROW * lastRow);
}

export async function checkWorkbookSize(buffer: ArrayBuffer): Promise<void> {
  const { strFromU8, unzipSync } = await import("./readers/workbook.js");
  const advice = "Save the sheet as CSV.";
  let [bytes, cells] = [0, 0];
  const parts = unzipSync(new Uint8Array(buffer), {
    // A part is never unpacked beyond the size that it declares.
    filter({ name, originalSize }) {
      if (!/\.(xml|rels)$/.test(name)) return false;
      bytes += originalSize;
      checkLimit(bytes, LIMITS.file, "bytes in an unpacked workbook", advice);
      return true;
    },
  });
  for (const part of Object.values(parts)) cells += gridSize(strFromU8(part));
  checkLimit(cells, LIMITS.cells, "cells in a workbook, counting the empty ones before each sheet's last", advice);
}
