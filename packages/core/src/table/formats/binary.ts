/**
 * Workbooks, Parquet and Arrow. Each reader is loaded when a file first needs it, through a file in readers/ that
 * names the parts in use: a bundler keeps the whole of a package that `import()` names.
 */

import type { Codec } from "@uwdata/flechette";
import { invalidOption } from "../../runtime/errors.js";
import { show, showList, suggest } from "../../runtime/wording.js";
import { checkLimit, type Grid, invalidFile, LIMITS, type Line, toCell, type Warn } from "../grid.js";
import { checkWorkbookSize } from "./workbook-size.js";

const BATCH_ROWS = 4096;

export async function openWorkbook(
  buffer: ArrayBuffer,
  wanted: string | number | undefined,
  warn: Warn,
): Promise<Grid> {
  await checkWorkbookSize(buffer);
  const { readWorkbook } = await import("./readers/workbook.js");
  const sheets = await readWorkbook(buffer);
  const names = sheets.map(({ sheet }) => sheet);
  const longest = sheets.reduce((best, sheet) => (sheet.data.length > best.data.length ? sheet : best));
  const chosen =
    wanted === undefined ? longest : (sheets[names.indexOf(wanted as string)] ?? sheets[Number(wanted) - 1]);
  if (!chosen) throw invalidOption(`There is no sheet ${show(wanted)}. ${suggest(wanted, names)}`);
  if (wanted === undefined && sheets.filter(({ data }) => data.length > 0).length > 1) {
    const found = `Read ${show(chosen.sheet)}, the longest of the sheets ${showList(names)}`;
    warn("several-sheets", `${found}. For another, set the option "sheet".`);
  }
  return { batches: [chosen.data.map((row, i) => ({ cells: row.map(toCell), line: i + 1 }))] };
}

function* inBatches(rows: number, cellsOf: (row: number) => unknown[]): Generator<Line[]> {
  for (let start = 0; start < rows; start += BATCH_ROWS) {
    const length = Math.min(BATCH_ROWS, rows - start);
    yield Array.from({ length }, (_, i) => ({ cells: cellsOf(start + i).map(toCell) }));
  }
}

export async function openParquet(file: ArrayBuffer): Promise<Grid> {
  const { compressors, ...parquet } = await import("./readers/parquet.js");
  const metadata = parquet.parquetMetadata(file);
  const names = parquet.parquetSchema(metadata).children.map(({ element }) => element.name);
  async function* batches(): AsyncGenerator<Line[]> {
    let rowStart = 0;
    for (const group of metadata.row_groups) {
      const rowEnd = rowStart + Number(group.num_rows);
      checkLimit((rowEnd - rowStart) * names.length, 4 * LIMITS.cells, "cells in a row group");
      let rows: unknown[][] = [];
      const onComplete = (read: unknown[][]): void => {
        rows = read;
      };
      await parquet.parquetRead({ file, metadata, compressors, rowStart, rowEnd, onComplete }).catch((error) => {
        throw invalidFile(`The Parquet file is damaged after row ${rowStart} (${error}).`, error);
      });
      yield* inBatches(rows.length, (row) => rows[row]);
      rowStart = rowEnd;
    }
  }
  return { names, batches: batches() };
}

export async function openArrow(buffer: ArrayBuffer): Promise<Grid> {
  const { decompressZstd, lz4, ...arrow } = await import("./readers/arrow.js");
  const decoders = [
    [arrow.CompressionType.LZ4_FRAME, (bytes: Uint8Array, length: number) => lz4.decompress(bytes, length)],
    [arrow.CompressionType.ZSTD, (bytes: Uint8Array) => decompressZstd(bytes)],
  ] as const;
  for (const [type, decompress] of decoders) {
    const decode = (bytes: Uint8Array, length: number): Uint8Array => {
      checkLimit(length, 4 * LIMITS.file, "bytes in an unpacked column");
      // A copy starts at an offset that every typed array can use.
      return decompress(bytes, length).slice();
    };
    // Codecs are shared by every user of the library, so an app's own is left in place.
    if (!arrow.getCompressionCodec(type)) arrow.setCompressionCodec(type, { decode } as Codec);
  }
  const table = arrow.tableFromIPC(buffer, { useDate: true, useBigInt: true });
  checkLimit(table.numRows * table.numCols, 4 * LIMITS.cells, "cells in an Arrow file");
  const columns = table.children.map((column) => column.toArray());
  return {
    names: table.names.map(String),
    batches: inBatches(table.numRows, (row) => columns.map((column) => column[row])),
  };
}
