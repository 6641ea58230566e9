export { strFromU8, unzipSync } from "fflate";
export { default as readWorkbook } from "read-excel-file/universal";
