/** The part of the facade that follows names through strings, and refactors. */
import { resolve } from "node:path";
import { definitionsAt, referencesAt, type Definition } from "../assist/navigation/locations";
import { allMentions, type Mention } from "../assist/navigation/mentions";
import { planRename, renameStart, type RenamePlan, type RenameStart } from "../assist/navigation/rename";
import { refactoringsAt, type Refactoring } from "../assist/refactor/refactorings";
import type { Sandbox } from "../assist/trial";
import type { TextEdit } from "../model/change";
import { normalizeSlashes } from "../model/paths";
import type { Span } from "../model/span";
import type { Files } from "./files";
import type { Units } from "./units";

export interface Navigation {
  definitions(cursor: Span): Definition[];
  /** Only those that the compiler does not find. */
  references(cursor: Span, withDeclaration: boolean): Span[];
  renameStart(cursor: Span): RenameStart | undefined;
  /** What must be added to the edits with which the compiler renames a property or an entity. */
  planRename(compilerEdits: TextEdit[]): RenamePlan;
  refactorings(selection: Span): Refactoring[];
}

export function createNavigation(units: Units, files: Files): Navigation {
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
  const absolute = (at: Span): Span => ({ ...at, file: normalizeSlashes(resolve(at.file)) });

  return {
    definitions: (cursor) => definitionsAt(mentions(), absolute(cursor)),
    references: (cursor, withDeclaration) => referencesAt(mentions(), absolute(cursor), withDeclaration),
    renameStart: (cursor) => renameStart(sandbox(), absolute(cursor)),
    planRename: (edits) =>
      planRename(
        sandbox(),
        edits.map(({ at, text }) => ({ at: absolute(at), text })),
      ),
    refactorings: (selection) => refactoringsAt(sandbox(), absolute(selection)),
  };
}
