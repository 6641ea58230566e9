// The library's sources as a TypeScript program.

import ts from "typescript";

const parsed = new Map();

/** `extra` maps the paths of further files to their text. Files are parsed once for all programs. */
export function loadProgram(extra = new Map()) {
  const { config } = ts.readConfigFile("tsconfig.json", ts.sys.readFile);
  const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, process.cwd());
  const host = ts.createCompilerHost(options);
  const { getSourceFile } = host;
  host.getSourceFile = (path, version) => {
    if (extra.has(path)) return ts.createSourceFile(path, extra.get(path), version);
    if (!parsed.has(path)) parsed.set(path, getSourceFile(path, version));
    return parsed.get(path);
  };
  const library = fileNames.filter((file) => file.includes("/packages/core/"));
  return ts.createProgram([...library, ...extra.keys()], options, host);
}
