/** Puts printed files into the folder, and keeps its index up to date. */
import { posix } from "node:path";
import type { PrintedFile, PrintOptions } from "../../model/draft";
import type { DeclarationRef } from "../../model/facts";
import { isWithin } from "../../model/paths";
import { addExports, reexported } from "../../source/edits/exports";
import { exportedName } from "../../source/edits/modules";
import { entriesOf } from "../files/scan";
import type { Existing } from "./existing";
import type { Scratch } from "./scratch";

export interface PlacedFile extends PrintedFile {
  /** Absolute, with forward slashes, and always directly in the folder. */
  path: string;
  /** The text of a file that is in the way. */
  before?: string;
}

/** An index or an enum that is there already is used, and not replaced. */
export function placeFiles(printed: PrintedFile[], folder: string, existing: Existing, scratch: Scratch): PlacedFile[] {
  const neighbours = new Map(entriesOf(folder).map(({ name }) => [name.toLowerCase(), name]));
  const holders = new Map(existing.entities.map(({ file, className }) => [file, className]));
  return printed.flatMap((file) => {
    const { name, kind, table, text } = file;
    const path = posix.join(folder, name);
    const before = scratch.files.currentText(path);
    const twin = neighbours.get(name.toLowerCase()) ?? name;
    const advice = `Choose another folder or file naming${table === undefined ? "" : `, or leave out the table ${table}`}.`;
    if (twin !== name) {
      const clash = `${name} would differ from the existing ${twin} only in letter case, which breaks on Windows and macOS.`;
      throw new Error(`${clash} ${advice}`);
    }
    if (before !== undefined && kind === "index") return [];
    if (before !== undefined && kind === "enum" && declaresSame(path, text, scratch)) return [];
    if (holders.has(path)) throw new Error(`${name} would replace the entity ${holders.get(path)}. ${advice}`);
    scratch.write(path, text);
    return [{ path, before, ...file }];
  });
}

function declaresSame(file: string, printed: string, { files }: Scratch): boolean {
  const name = /^export enum (\S+)/m.exec(printed)?.[1];
  return name !== undefined && exportedName({ file, name }, files.text) === name;
}

/** An index that exports entities gets the new ones unasked. One that is asked for gets all of the folder's. */
export function updateIndex(
  created: DeclarationRef[],
  { mappings }: Existing,
  options: PrintOptions,
  scratch: Scratch,
): void {
  const index = posix.join(options.folder, "index.ts");
  const text = scratch.files.text(index);
  if (text === undefined) return;
  const older = mappings
    .map(({ entity }) => entity.ref)
    .filter(({ file }) => isWithin(options.folder, file) && file !== index);
  const exported = new Set(reexported(index, text, [...older, ...created]));
  if (!options.index && !older.some((ref) => exported.has(ref))) return;
  const missing = [...(options.index ? older : []), ...created].filter((ref) => !exported.has(ref));
  scratch.edit(addExports(index, missing, options, scratch.files.text));
}
