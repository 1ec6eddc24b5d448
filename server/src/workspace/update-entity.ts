/** "Update Entity from Table": every change that makes one entity follow the database, as one edit. */
import type { TextEdit } from "../model/change";
import type { Entity } from "../model/entity";
import type { DeclarationRef } from "../model/facts";
import type { Finding } from "../model/finding";
import { pendingUpdates, type Update } from "../rules/database/adopt/updates";
import { checkEntity, entityChecks, type RuleContext } from "../rules/rules";
import { textEditsFor } from "../source/edits";
import { revised, showDrafts, type Revisions } from "./files/drafts";
import type { Files } from "./files/files";

export interface EntityUpdate {
  edits: TextEdit[];
  /** What the edits do, a phrase each. */
  done: string[];
  /** Whole sentences about what still differs afterwards. */
  left: string[];
}

const databaseRule = /^db-/;

/**
 * Makes one fix at a time in drafts of the files, and reads the entity again after each. So fixes to one decorator
 * merge, a fix can build on the last, and one that does not mend its difference is taken back.
 */
export function updateEntity(
  ref: DeclarationRef,
  context: RuleContext,
  files: Files,
  pending: (entity: Entity, context: RuleContext) => Update[] = pendingUpdates,
): EntityUpdate {
  const read = (): Entity | undefined => context.unit.entity(ref);
  if (!read()) throw new Error(`There is no entity named ${ref.name} in ${ref.file}.`);
  if (!context.database) throw new Error(`${ref.name} has no connected database to follow.`);
  const mappingRules = entityChecks.filter(
    ({ id, orm }) => !databaseRule.test(id) && (!orm || orm === context.unit.info.orm),
  );
  const mistakesIn = (entity: Entity): number => mappingRules.flatMap((rule) => rule.check(entity, context)).length;

  let revisions: Revisions = new Map();
  const show = (next: Revisions): void => void (revisions = showDrafts(revisions, next, files));

  const reached = new Set<string>();
  function attempt({ key, fix }: Update): boolean {
    const edits = textEditsFor(fix.changes, files.text);
    if (edits.length === 0) return false;
    const [before, mistakes, gaps] = [revisions, mistakesIn(read()!), read()!.gaps.length];
    show(revised(before, edits, files));
    const state = JSON.stringify([...revisions].map(([file, { text }]) => [file, text]));
    const entity = read();
    const isSound = entity && !reached.has(state) && entity.gaps.length <= gaps && mistakesIn(entity) <= mistakes;
    reached.add(state);
    if (isSound && pending(entity, context).every((other) => other.key !== key)) return true;
    show(before);
    return false;
  }

  try {
    const done: string[] = [];
    const next = (): Update | undefined => pending(read()!, context).find(attempt);
    for (let update = next(); update; update = next()) done.push(update.fix.title);
    const findings = checkEntity(context.unit.rootOf(read()!), context, (_, error) => {
      throw error;
    });
    return { edits: [...revisions.values()].flatMap((revision) => revision.edits()), done, left: remarks(findings) };
  } finally {
    show(new Map());
  }
}

function remarks(findings: Finding[]): string[] {
  return [...new Set(findings.filter(({ rule }) => databaseRule.test(rule)).map(({ message }) => message))];
}
