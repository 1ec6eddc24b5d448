import path from "node:path";
import { parse } from "jsonc-parser";
import type { Dialect } from "../db/dialect";
import { draftEntities } from "../generate/entities";
import { defaultConventions } from "../model/conventions";
import type { SkippedTable } from "../model/draft";
import type { Schema } from "../model/schema";
import { orms } from "../orm/orms";
import { entriesOf } from "./scan";

export interface GenerateRequest {
  /** The `id` of a connection. It may be left out when there is only one. */
  connection?: string;
  /** Exact names, or patterns in which `*` stands for any text. Without it: every table and view but bookkeeping. */
  tables?: string[];
  /** Absolute. */
  outDir: string;
  orm?: string;
}

export interface GeneratedFile {
  /** Absolute, with forward slashes, and always directly in `outDir`. */
  path: string;
  text: string;
  table: string;
  /** Whether writing it would replace a file. */
  exists: boolean;
}

export interface GenerateResult {
  files: GeneratedFile[];
  skipped: SkippedTable[];
  /** Whole sentences about what the code could not say as the database does. */
  notes: string[];
}

export interface GenerationContext {
  schema: Schema;
  dialect: Dialect;
  textOf(file: string): string | undefined;
}

/** Plans entity files, and writes nothing. Throws a readable error for an unknown table or ORM. */
export function planGeneration(request: GenerateRequest, context: GenerationContext): GenerateResult {
  const orm = request.orm === undefined ? orms[0] : orms.find(({ id }) => id === request.orm);
  if (!orm) {
    const known = orms.map(({ id }) => id).join(", ");
    throw new Error(`Cannot generate entities for the ORM "${request.orm}". Choose from: ${known}.`);
  }
  const drafts = draftEntities(context.schema, context.dialect, request.tables);
  const printed = orm.printEntities(drafts, {
    ...defaultConventions,
    folder: request.outDir,
    importExtension: isInEsModule(request.outDir, context) ? ".js" : "",
  });
  const neighbours = entriesOf(request.outDir).map(({ name }) => name);
  const files = printed.files.map(({ name, text, table }) => {
    const file = fileIn(request.outDir, name);
    const twin = neighbours.find((other) => other !== name && other.toLowerCase() === name.toLowerCase());
    if (twin) {
      const clash = `${name} would differ from the existing ${twin} only in letter case, which breaks on Windows and macOS.`;
      throw new Error(`${clash} Choose another folder, or leave out the table ${table}.`);
    }
    return { path: file, text, table, exists: context.textOf(file) !== undefined };
  });
  return { files, skipped: printed.skipped, notes: printed.notes };
}

/** As Node decides it: by the nearest `package.json`. */
function isInEsModule(dir: string, context: GenerationContext): boolean {
  const manifest = context.textOf(fileIn(dir, "package.json"));
  if (manifest !== undefined) return (parse(manifest) as { type?: unknown } | undefined)?.type === "module";
  return path.dirname(dir) !== dir && isInEsModule(path.dirname(dir), context);
}

function fileIn(dir: string, name: string): string {
  return path.join(dir, name).replaceAll(path.sep, "/");
}
