/** The part of the facade that follows names through strings, and refactors. */
import {
  declarationsIn,
  definitionsAt,
  mentionsAt,
  referencesAt,
  type Definition,
} from "../assist/navigation/locations";
import { allMentions, type Mention } from "../assist/navigation/mentions";
import { planRename, renameStart, type RenamePlan, type RenameStart } from "../assist/navigation/rename";
import { queryHelpFor, type LocalName } from "../assist/queries";
import { refactoringsAt, type Refactoring } from "../assist/refactor/refactorings";
import type { Sandbox } from "../assist/trial";
import type { TextEdit } from "../model/change";
import { contains, type Span } from "../model/span";
import type { Engine } from "./engine";
import { absolute } from "./files/absolute";
import type { Usage } from "./usage";

export interface Navigation {
  definitions(cursor: Span): Definition[];
  /** Only those that the compiler does not find. */
  references(cursor: Span, withDeclaration: boolean): Span[];
  renameStart(cursor: Span): RenameStart | undefined;
  /** What must be added to the edits with which the compiler renames a property or an entity. */
  planRename(compilerEdits: TextEdit[]): RenamePlan;
  /** Renames an alias or a parameter within its query, or says why not. */
  renameInQuery(cursor: Span, name: string): TextEdit[] | string;
  refactorings(selection: Span): Refactoring[];
}

export function createNavigation({ units, files }: Engine, usage: Usage): Navigation {
  function trying<T>(edits: TextEdit[], read: () => T): T {
    const drafts = new Map<string, string>();
    for (const { at, text } of edits.toSorted((a, b) => b.at.start - a.at.start || b.at.end - a.at.end)) {
      const before = drafts.get(at.file) ?? files.text(at.file) ?? "";
      drafts.set(at.file, before.slice(0, at.start) + text + before.slice(at.end));
    }
    try {
      for (const [file, text] of drafts) files.setDraft(file, text);
      return read();
    } finally {
      for (const file of drafts.keys()) files.setDraft(file, undefined);
    }
  }
  const sandbox = (): Sandbox => ({
    units: units.all().map(({ id }) => units.modelOf(id)),
    textOf: files.text,
    trying,
  });
  const mentions = (): Mention[] => allMentions(sandbox().units, files.text);
  const inEngine = (at: Span): Span => ({ ...at, file: absolute(at.file) });
  const inQueriesOf = (file: string): Mention[] =>
    usage.contextsOf(file).flatMap((context) => queryHelpFor(context).mentions(context));
  const localName = (cursor: Span): LocalName | undefined =>
    usage.contextsOf(cursor.file).flatMap((context) => queryHelpFor(context).localName(context, cursor) ?? [])[0];

  /** Reads only the files that have one of the names. */
  function inQueriesNaming(names: string[]): Mention[] {
    const wanted = [...new Set(names)];
    const mayName = (file: string): boolean => wanted.some((name) => files.text(file)?.includes(name));
    return usage
      .files()
      .filter(mayName)
      .flatMap(inQueriesOf)
      .filter(({ text }) => wanted.includes(text));
  }

  function definitions(cursor: Span): Definition[] {
    const local = localName(cursor);
    if (local?.declarations.length) return local.declarations.map((to) => ({ from: local.at, to }));
    return definitionsAt([...mentions(), ...inQueriesOf(cursor.file)], cursor);
  }

  function references(cursor: Span, withDeclaration: boolean): Span[] {
    const local = localName(cursor);
    if (local)
      return local.places.filter((at) => withDeclaration || !local.declarations.some((it) => contains(it, at)));
    const near = [...mentions(), ...inQueriesOf(cursor.file)];
    const declared = declarationsIn(sandbox().units).filter(({ nameAt }) => contains(nameAt, cursor));
    const named = [...declared, ...mentionsAt(near, cursor).map(({ declaration }) => declaration)];
    return referencesAt([...near, ...inQueriesNaming(named.map(({ name }) => name))], cursor, withDeclaration);
  }

  function startRename(cursor: Span): RenameStart | undefined {
    const local = localName(cursor);
    const start = renameStart(sandbox(), cursor, inQueriesOf(cursor.file));
    return local && !start?.declaration ? { at: local.at, inQuery: { refusal: local.refusal } } : start;
  }

  return {
    definitions: (cursor) => definitions(inEngine(cursor)),
    references: (cursor, withDeclaration) => references(inEngine(cursor), withDeclaration),
    renameStart: (cursor) => startRename(inEngine(cursor)),
    planRename(given) {
      const edits = given.map(({ at, text }) => ({ at: inEngine(at), text }));
      const oldNames = edits.flatMap(({ at }) => files.text(at.file)?.slice(at.start, at.end) || []);
      return planRename(sandbox(), edits, inQueriesNaming(oldNames));
    },
    renameInQuery: (cursor, name) =>
      localName(inEngine(cursor))?.renameTo(name) ?? "There is no alias or parameter here.",
    refactorings: (selection) => refactoringsAt(sandbox(), inEngine(selection)),
  };
}
