import path from "node:path";
import type { GenerateResult } from "../workspace/generation";
import { createWorkspace } from "../workspace/workspace";
import { count, displayPath, printable, tell } from "./terminal";
import { writeTogether } from "./write-files";

export interface GenerateOptions {
  db: string;
  out: string;
  orm?: string;
  tables?: string[];
  force?: boolean;
}

export async function generate(options: GenerateOptions): Promise<void> {
  const outDir = path.resolve(options.out);
  const { files, skipped, notes } = await plan(options, outDir);
  for (const { table, reason } of skipped) tell(`warning: Skipped ${table}, because ${reason}.`);
  for (const note of notes) tell(`note: ${note}`);
  if (files.length === 0) throw new Error("There is no table to generate an entity from.");
  writeTogether(outDir, files, { overwrite: !!options.force });
  process.stdout.write(files.map((file) => `${printable(displayPath(file.path))}\n`).join(""));
  tell(`Wrote ${count(files.length, "file")}.`);
}

async function plan({ db, tables, orm }: GenerateOptions, outDir: string): Promise<GenerateResult> {
  const workspace = createWorkspace({ folders: [], trusted: true, overrides: { url: db } });
  try {
    return await workspace.generate({ outDir, tables, orm });
  } finally {
    await workspace.close();
  }
}
