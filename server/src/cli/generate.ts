import { existsSync, realpathSync } from "node:fs";
import path from "node:path";
import type { FileNaming } from "../model/conventions";
import type { AssociationChoice } from "../model/draft";
import type { GenerateRequest, GenerateResult } from "../workspace/generation/generation";
import { summaryOf } from "../workspace/generation/summary";
import type { AssociationOffer } from "../workspace/generation/survey";
import { entriesOf } from "../workspace/files/scan";
import { createWorkspace } from "../workspace/workspace";
import { displayPath, printable, tell } from "./terminal";
import { textAfter, unifiedDiff } from "./unified-diff";
import { writeTogether } from "./write-files";

type Shared = "orm" | "unit" | "tables" | "namingStrategy" | "ignoreExisting" | "removeMissing";

export interface GenerateOptions extends Pick<GenerateRequest, Shared | "lazyRelations" | "activeRecord" | "index"> {
  db: string;
  out: string;
  fileNaming?: FileNaming["case"];
  fileSuffix?: string;
  listAssociations?: boolean;
  /** Each is `association=property`, here and below. */
  rename?: string[];
  renameInverse?: string[];
  oneWay?: string[];
  leaveOut?: string[];
  dryRun?: boolean;
  force?: boolean;
}

export async function generate(options: GenerateOptions): Promise<void> {
  const request: GenerateRequest = {
    ...options,
    outDir: realFolder(path.resolve(options.out)),
    fileNaming: { case: options.fileNaming, suffix: options.fileSuffix },
    associations: associationChoices(options),
  };
  // With no folder of its own it finds no other database. The project around `--out` is only read.
  const workspace = createWorkspace({ folders: [], trusted: true, overrides: { url: options.db } });
  try {
    if (options.listAssociations) list(await workspace.associations(request));
    else carryOut(await workspace.generate(request), request.outDir, options);
  } finally {
    await workspace.close();
  }
}

/** Through a symbolic link, the project's own files would seem to be outside the folder. */
function realFolder(folder: string): string {
  if (existsSync(folder)) return realpathSync(folder);
  const parent = path.dirname(folder);
  return parent === folder ? folder : path.join(realFolder(parent), path.basename(folder));
}

function associationChoices(options: GenerateOptions): Record<string, AssociationChoice> {
  const { rename = [], renameInverse = [], oneWay = [], leaveOut = [] } = options;
  const twice = oneWay.find((name) => leaveOut.includes(name));
  if (twice !== undefined) throw new Error(`The association ${twice} is both one-way and left out.`);
  const choices = new Map<string, AssociationChoice>();
  const choose = (name: string, choice: AssociationChoice): unknown =>
    choices.set(name, { ...choices.get(name), ...choice });
  function renameAll(pairs: string[], side: "ownerProperty" | "inverseProperty"): void {
    for (const pair of pairs) {
      const [, name, property] = /^(.+)=([^=]+)$/s.exec(pair) ?? [];
      if (name === undefined) throw new Error(`"${pair}" is not an association and a name, such as toys.dog_id=owner.`);
      choose(name, { [side]: property });
    }
  }
  renameAll(rename, "ownerProperty");
  renameAll(renameInverse, "inverseProperty");
  for (const name of oneWay) choose(name, { keep: "one-way" });
  for (const name of leaveOut) choose(name, { keep: "none" });
  return Object.fromEntries(choices);
}

function list(associations: AssociationOffer[]): void {
  if (associations.length === 0) tell("There is no association to generate.");
  const width = Math.max(...associations.map(({ name }) => name.length));
  for (const { name, cardinality, keep, owner, inverse } of associations) {
    const [near, far] = [owner, inverse].map(({ className, property }) => `${className}.${property}`);
    const ends = { "two-way": `${near} <-> ${far}`, "one-way": `${near} -> ${inverse.className}`, none: "left out" };
    process.stdout.write(`${printable(`${name.padEnd(width)}  ${cardinality.padEnd(12)}  ${ends[keep]}`)}\n`);
  }
}

function carryOut(result: GenerateResult, outDir: string, { force = false, dryRun }: GenerateOptions): void {
  const { files, edits, originals, counts } = result;
  const rewrites = [...new Set(edits.map(({ at }) => at.file))].map((file) => {
    const [before, own] = [originals.get(file)!, edits.filter(({ at }) => at.file === file)];
    return { file, before, after: textAfter(before, own), edits: own };
  });
  writeTogether(outDir, files, { overwrite: force, rewrites, dryRun });
  explain(result);
  if (counts.created + counts.updated + counts.unchanged + files.length + rewrites.length === 0)
    throw new Error("There is no table to generate an entity from.");

  const whole = files.map(({ path: file, text }) => {
    const before = originals.get(file);
    return { file, before, edits: [{ at: { file, start: 0, end: before?.length ?? 0 }, text }] };
  });
  for (const { file, before, edits } of [...whole, ...rewrites]) {
    const shown = printable(displayPath(file));
    process.stdout.write(dryRun ? forTerminal(unifiedDiff(shown, before, edits)) : `${shown}\n`);
  }
  if (counts.unchanged > 0 && files.length === 0 && entriesOf(outDir).length === 0)
    tell("note: No table needs a new entity. --ignore-existing writes a fresh copy into the folder.");
  tell(`Entities: ${summaryOf(counts)}.${dryRun ? " This was a dry run, and nothing was written." : ""}`);
}

/** A patch must stay exact, but a comment from the database must not command a terminal. */
function forTerminal(diff: string): string {
  return process.stdout.isTTY ? diff.replace(/[^\r\n\t]+/g, printable) : diff;
}

function explain({ skipped, unsynchronized, missing, warnings, notes }: GenerateResult): void {
  for (const { table, reason } of skipped) tell(`warning: Skipped ${table}, because ${reason}.`);
  for (const warning of warnings) tell(`warning: ${warning}`);
  for (const name of missing) tell(`warning: ${name} has no column in the database. --remove-missing removes it.`);
  for (const { table, reason } of unsynchronized) tell(`note: ${table} is not synchronized, because ${reason}.`);
  for (const note of notes) tell(`note: ${note}`);
}
