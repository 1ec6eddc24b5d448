import { posix } from "node:path";
import { sqlComment } from "../db/ddl-script";
import type { Omission } from "../model/schema";
import type { Span } from "../model/span";
import type { UnitModel } from "../orm/unit-model";
import type { TextOf } from "../source/edits/modules";
import { ddlOf } from "./ddl";

export interface DdlDocument {
  /** What is left out, as comments, and then the statements. */
  text: string;
  omissions: Omission[];
}

/** Places are relative to `baseDir`, so that the text is the same on every machine. */
export function ddlDocument(unit: UnitModel, baseDir: string, textOf: TextOf): DdlDocument {
  const { statements, omissions } = ddlOf(unit);
  const remarks = omissions.flatMap(({ what, cause: { at, reason } }) => [
    `${placeOf(at, baseDir, textOf)}: ${what}`,
    `  is unknown, because ${reason}`,
  ]);
  const heading = "Incomplete. What cannot be worked out without running the code is left out:";
  const preface = remarks.length > 0 ? [[heading, ...remarks].map(sqlComment).join("\n")] : [];
  return { text: [...preface, ...statements.map(terminated)].map((part) => `${part}\n`).join("\n"), omissions };
}

/** A file and line, for a comment in SQL. */
export function placeOf(at: Span, baseDir: string, textOf: TextOf): string {
  const line = (textOf(at.file) ?? "").slice(0, at.start).split(/\r\n?|\n/).length;
  return `${posix.relative(baseDir, at.file)}:${line}`;
}

/** A view's query may end in a comment, which would swallow a semicolon on its line. */
function terminated(statement: string): string {
  const lastLine = statement.slice(statement.lastIndexOf("\n") + 1);
  return /--|#/.test(lastLine) ? `${statement}\n;` : `${statement};`;
}
