/** Completion, hover, lenses and hints. Each looks only at the entities that have code in the file, or that it queries. */
import { completeMember } from "../assist/complete-member";
import { completeString } from "../assist/complete-string";
import { hoverAt } from "../assist/hover";
import { transactionalHover } from "../assist/hover-transactional";
import { lensesIn } from "../assist/lenses";
import type { Subject } from "../assist/mapped";
import { nameHintsIn } from "../assist/name-hints";
import { membersOnPath } from "../assist/navigation/places";
import { queryHelpFor } from "../assist/queries";
import type { Entity } from "../model/entity";
import type { Completion, Hover, Lens, NameHint } from "../model/information";
import type { Mapped } from "../orm/usage";
import { memberAt, stringAt } from "../source/cursor";
import type { Engine } from "./engine";
import { absolute } from "./files/absolute";
import { memberKey, membersOf, type Member } from "./units/member";
import type { Usage } from "./usage";

export interface Information {
  /** The likeliest first. */
  completions(file: string, offset: number): Completion[];
  hover(file: string, offset: number): Hover | undefined;
  lenses(file: string): Lens[];
  nameHints(file: string): NameHint[];
}

export function createInformation(
  { graph, files, units, contextOf }: Engine,
  usage: Usage,
  isStale: (url: string) => boolean,
): Information {
  // An edit seldom changes which files an entity is made of, so it stops here and the index stands.
  const filesOf = graph.derived(
    ([id, ref]: Member) => {
      const entity = units.modelOf(id).entity(ref);
      if (!entity) return [];
      const members = entity.properties.flatMap(membersOnPath);
      return [...new Set([ref, ...entity.ancestors, ...members.map(({ at }) => at)].map(({ file }) => file))];
    },
    { key: memberKey },
  );
  const index = graph.derived<void, Map<string, Member[]>>(() => {
    const byFile = new Map<string, Member[]>();
    for (const member of membersOf(units.all())) {
      for (const file of filesOf(member)) {
        if (!byFile.has(file)) byFile.set(file, []);
        byFile.get(file)!.push(member);
      }
    }
    return byFile;
  });

  function subjectsIn(file: string): Subject[] {
    return (index().get(file) ?? []).flatMap(([unitId, ref]) => {
      const entity = units.modelOf(unitId).entity(ref);
      return entity ? [subjectOf(unitId, entity)] : [];
    });
  }

  function subjectOf(unitId: string, entity: Entity): Subject {
    const url = units.connectionOf(unitId)?.url;
    return { unitId, entity, isStale: url !== undefined && isStale(url), ...contextOf(unitId) };
  }

  function queried({ entity, unit }: Mapped): Subject {
    return subjectOf(units.all().find(({ id }) => units.modelOf(id) === unit)!.id, entity);
  }

  function withDraft(file: string, draft: string, complete: (subjects: Subject[]) => Completion[]): Completion[] {
    files.setDraft(file, draft);
    try {
      return complete(subjectsIn(file));
    } finally {
      files.setDraft(file, undefined);
    }
  }

  function completions(file: string, offset: number): Completion[] {
    const inQuery = usage.contextsOf(file).flatMap((context) => queryHelpFor(context).complete(context, offset));
    if (inQuery.length > 0) return inQuery;
    const text = files.text(file) ?? "";
    // A half-typed decorator may have cut the class off from its unit, so a file with one is tried too.
    if (!index().has(file) && !(/^\s*@\w/m.test(text) && /\bclass\b/.test(text))) return [];
    const string = stringAt(file, text, offset);
    if (string) return withDraft(file, string.draft, (subjects) => completeString(string, subjects));
    const member = index().has(file) ? memberAt(file, text, offset) : undefined;
    return member ? withDraft(file, member.draft, (subjects) => completeMember(member, subjects, files.text)) : [];
  }

  function hover(file: string, start: number): Hover | undefined {
    const cursor = { file, start, end: start };
    const inUsage = usage
      .contextsOf(file)
      .flatMap(
        (context) => transactionalHover(context, cursor) ?? queryHelpFor(context).hover(context, cursor, queried) ?? [],
      );
    return inUsage[0] ?? hoverAt(cursor, subjectsIn(file));
  }

  return {
    completions: (path, offset) => completions(absolute(path), offset),
    hover: (path, start) => hover(absolute(path), start),
    lenses: (path) => lensesIn(absolute(path), subjectsIn(absolute(path))),
    nameHints: (path) => nameHintsIn(absolute(path), subjectsIn(absolute(path))),
  };
}
