import path from "node:path";

const SCHEME = "sqlite:";

/** Accepts `sqlite:path` and `sqlite://path`. The path is taken as written, with no percent-decoding. */
export function fileOf(url: string): string {
  return url
    .slice(SCHEME.length)
    .replace(/^\/\//, "")
    .replace(/^\/(?=[a-z]:[\\/])/i, "");
}

export function normalizeUrl(url: string, baseDir: string): string {
  const written = fileOf(url);
  if (written.trim() === "") throw new Error("The SQLite URL names no file. Write it as sqlite:data/app.sqlite.");
  if (written === ":memory:") throw new Error("An in-memory SQLite database cannot be read from another process.");
  const file = path
    .resolve(baseDir, written)
    .replaceAll(path.sep, "/")
    .replace(/^[A-Z]:/, (drive) => drive.toLowerCase());
  // A network share starts with two slashes of its own.
  return file.startsWith("//") ? `${SCHEME}//${file}` : `${SCHEME}${file}`;
}
