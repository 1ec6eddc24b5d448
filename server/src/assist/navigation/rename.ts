/**
 * Our half of a rename. The compiler's half is the editor's to get, since only the type checker finds every use,
 * and neither half is sound without the other.
 */
import type { TextEdit } from "../../model/change";
import { isIdentifier } from "../../model/names";
import { spanKey, type Span } from "../../model/span";
import { overlap, type Sandbox } from "../trial";
import { keptNames, type KeptNames } from "./kept-names";
import { declarationsIn, mentionsAt } from "./locations";
import { allMentions, type Mention } from "./mentions";

export interface RenameStart {
  /** The name under the cursor. */
  at: Span;
  /** Where the compiler's rename must start instead, when it cannot see this name. */
  declaration?: Span;
  /** Set for an alias or a parameter of a query, in whose renaming the compiler has no part. */
  inQuery?: { refusal?: string };
}

export interface RenamePlan {
  /** To be made together with the compiler's. */
  edits: TextEdit[];
  keep: KeptNames;
  /** Mentions that cannot be rewritten, or that also stand for something that keeps its name. */
  left: Span[];
}

/** Undefined where a rename surely concerns no mapping. Elsewhere the name may still be a namesake's. */
export function renameStart({ units, textOf }: Sandbox, cursor: Span, inQueries: Mention[]): RenameStart | undefined {
  const mention = mentionsAt([...allMentions(units, textOf), ...inQueries], cursor).find(followsName);
  if (mention) return { at: mention.at, declaration: mention.declaration.nameAt };
  const text = textOf(cursor.file) ?? "";
  const before = /[\p{ID_Continue}$]*$/u.exec(text.slice(Math.max(cursor.start - 200, 0), cursor.start))![0];
  const word = before + /^[\p{ID_Continue}$]*/u.exec(text.slice(cursor.start, cursor.start + 200))![0];
  const start = cursor.start - before.length;
  const isMapped = declarationsIn(units).some(({ name }) => name === word);
  return isMapped ? { at: { file: cursor.file, start, end: start + word.length } } : undefined;
}

function followsName({ text, declaration }: Mention): boolean {
  return text === declaration.name;
}

/** The compiler's edits tell which declarations are renamed, overrides and namesakes through interfaces included. */
export function planRename(sandbox: Sandbox, compilerEdits: TextEdit[], inQueries: Mention[]): RenamePlan {
  const newNames = new Map(
    compilerEdits.filter(({ text }) => isIdentifier(text)).map(({ at, text }) => [spanKey(at), text]),
  );
  const newNameOf = ({ declaration }: Mention): string | undefined => newNames.get(spanKey(declaration.nameAt));
  const mentions = [...allMentions(sandbox.units, sandbox.textOf), ...inQueries].filter(followsName);
  const staying = new Set(mentions.filter((mention) => !newNameOf(mention)).map(({ at }) => spanKey(at)));

  const edits = new Map<string, TextEdit>();
  const left = new Map<string, Span>();
  for (const mention of mentions) {
    const { at, form } = mention;
    const text = newNameOf(mention);
    if (text === undefined || compilerEdits.some((other) => overlap(other, { at, text }))) continue;
    if (form === "hidden" || form === "column" || staying.has(spanKey(at))) left.set(spanKey(at), at);
    else edits.set(spanKey(at), { at, text });
  }
  const keep = keptNames(sandbox, [...compilerEdits, ...edits.values()]);
  return { edits: [...edits.values()], keep, left: [...left.values()] };
}
