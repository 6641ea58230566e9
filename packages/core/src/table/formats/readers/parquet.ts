export { parquetMetadata, parquetRead, parquetSchema } from "hyparquet";
export { compressors } from "hyparquet-compressors";
