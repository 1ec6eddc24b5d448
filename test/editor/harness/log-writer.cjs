// Takes the place of @vscode/spdlog, whose add-on is not compiled, so that the editor's logs reach the disk.
/* eslint-disable @typescript-eslint/no-require-imports -- The package that it replaces is CommonJS. */
const { appendFileSync, mkdirSync } = require("node:fs");
const { dirname } = require("node:path");

const ignore = () => undefined;

async function createLogger(_name, file) {
  mkdirSync(dirname(file), { recursive: true });
  const logger = { setLevel: ignore, setPattern: ignore, clearFormatters: ignore, flush: ignore, drop: ignore };
  for (const level of ["trace", "debug", "info", "warn", "error", "critical"]) {
    logger[level] = (text) => appendFileSync(file, `[${level}] ${text}\n`);
  }
  return logger;
}

exports.setLevel = ignore;
exports.setFlushOn = ignore;
exports.createRotatingLogger = createLogger;
exports.createAsyncRotatingLogger = createLogger;
