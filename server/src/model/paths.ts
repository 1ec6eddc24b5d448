/** Paths inside the engine are absolute, with forward slashes and an upper-case drive letter. */
export function normalizeSlashes(path: string): string {
  if (!/^([a-z]:|\\\\)/i.test(path)) return path;
  return path.replaceAll("\\", "/").replace(/^(?:\/\/\?\/)?([a-z]:)/i, (_, drive: string) => drive.toUpperCase());
}

/** A Windows share, such as `//server/share`. Joining paths loses one of its first two slashes. */
export function isNetworkPath(path: string): boolean {
  return path.startsWith("//");
}

export function isWithin(folder: string, path: string): boolean {
  return path === folder || path.startsWith(folder.endsWith("/") ? folder : `${folder}/`);
}

export function isSourceFile(path: string): boolean {
  return /(?<!\.d)\.[cm]?tsx?$/.test(path);
}

/** `path` is relative to its package. */
export function isTestFile(path: string): boolean {
  return /(^|\/)(tests?|e2e|__tests__)\/|[.-](spec|test)\.\w+$/.test(path);
}
