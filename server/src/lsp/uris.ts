import { URI } from "vscode-uri";
import { normalizeSlashes } from "../model/paths";

/** The engine's path for a URI. Undefined for what is not on disk, such as an untitled or a `git:` document. */
export function fileOf(uri: string): string | undefined {
  const parsed = URI.parse(uri);
  return parsed.scheme === "file" ? normalizeSlashes(parsed.fsPath) : undefined;
}

export function filesOf(uris: string[]): string[] {
  return uris.flatMap((uri) => fileOf(uri) ?? []);
}

export function uriOf(file: string): string {
  return URI.file(file).toString();
}
