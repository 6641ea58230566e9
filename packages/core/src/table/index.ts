/** Reads tables as people save them, and writes CSV. Nothing here needs Node. */

export type { ExpectedColumn } from "../runtime/features.js";
export type { Cell, TableSource } from "./grid.js";
export { findColumn } from "./names.js";
export type { ReadOptions } from "./options.js";
export { readTable, streamTable, type Table, type TableBatch } from "./read.js";
export { writeCsv } from "./write.js";
