/** A base class, an embeddable or a constant may map several tables, and changes only as all of them call for. */
import type { Difference } from "../../../diff/difference";
import { placeOfChange, type SourceChange } from "../../../model/change";
import type { Entity } from "../../../model/entity";
import { refKey, type DeclarationRef } from "../../../model/facts";
import type { Fix } from "../../../model/finding";
import { groupBy } from "../../../model/groups";
import { contains, spanKey, type Span } from "../../../model/span";
import { allEntities } from "../../../orm/entities";
import type { RuleContext } from "../../rule";
import { adoptions, removals, renamings, type Proposer } from "./proposals";

interface SharedClass {
  ref: DeclarationRef;
  /** One for each table, and for each time that a table embeds it. */
  uses: number;
}

/** A builder or an object of options that stands for a decorator in several places. */
interface SharedValue {
  at: Span;
  uses: number;
}

export function rightForAll(difference: Difference, context: RuleContext, propose: Proposer): Fix[] {
  const isAgreed = ({ changes }: Fix): boolean => {
    const uses = Math.max(...changes.map((change) => usesOf(change, context)));
    return uses === 1 || (context.shared(votes).get(JSON.stringify(changes)) ?? 0) >= uses;
  };
  const fixes = propose(difference, context).filter(({ changes }) => changes.length > 0);
  if (fixes.every(isAgreed) || difference.kind !== "column-differs") return fixes.filter(isAgreed);
  const aspects = difference.aspects.filter((aspect) =>
    propose({ ...difference, aspects: [aspect] }, context).some(isAgreed),
  );
  return aspects.length > 0 ? propose({ ...difference, aspects }, context) : [];
}

function usesOf(change: SourceChange, { unit, shared }: RuleContext): number {
  const at = placeOfChange(change);
  const around = (shared(sharedClasses).get(at.file) ?? []).filter(({ ref }) => {
    // A mixin's class cannot be looked up, and may be anywhere in its file.
    const fact = unit.classFact(ref);
    return !fact || contains(fact.at, at);
  });
  const values = (shared(sharedValues).get(at.file) ?? []).filter((value) => contains(value.at, at));
  return Math.max(1, ...[...around, ...values].map(({ uses }) => uses));
}

/** Each class that a mapping is made of, with the embeddeds that lead to it. */
function partsOf({ ref, ancestors, properties }: Entity): [DeclarationRef, string][] {
  return [
    ...[ref, ...ancestors].map((each): [DeclarationRef, string] => [each, ""]),
    ...properties
      .filter(({ embeddedIn }) => embeddedIn.length > 0)
      .map(({ declaredIn, path, name }): [DeclarationRef, string] => [declaredIn, path.slice(0, -name.length)]),
  ];
}

/** By file. It holds no positions, so that most edits leave it equal. */
function sharedClasses({ unit }: RuleContext): Map<string, SharedClass[]> {
  const found = new Map<string, { ref: DeclarationRef; users: Set<string> }>();
  for (const entity of allEntities(unit)) {
    const table = refKey(unit.rootOf(entity).ref);
    for (const [ref, path] of partsOf(entity)) {
      if (!found.has(refKey(ref))) found.set(refKey(ref), { ref, users: new Set() });
      found.get(refKey(ref))!.users.add(`${table} ${path}`);
    }
  }
  const byFile = new Map<string, SharedClass[]>();
  for (const { ref, users } of found.values())
    if (users.size > 1) byFile.set(ref.file, [...(byFile.get(ref.file) ?? []), { ref, uses: users.size }]);
  return byFile;
}

/** By file. A property also uses the value that it builds on: `{ ...money, scale: 4 }`, or `name.nullable()`. */
function sharedValues({ unit }: RuleContext): Map<string, SharedValue[]> {
  const uses = allEntities(unit).flatMap((entity) => {
    const table = refKey(unit.rootOf(entity).ref);
    // A constraint that a property's option declares is no further use of its options.
    const constraints = entity.constraints.filter(
      ({ decorator }) => !entity.properties.some((property) => contains(property.decorator.at, decorator.at)),
    );
    return [entity, ...constraints, ...entity.properties]
      .filter(({ decorator }) => decorator.standsFor)
      .map((declared) => {
        const { at } = declared.decorator;
        const path = "declaredIn" in declared ? declared.path : undefined;
        const options = path === undefined ? [] : [...declared.options.entries.values()];
        const borrowed = options.map((option) => option.at).filter((place) => !contains(at, place));
        const mayBeBuiltOn = path !== undefined && !contains(entity.at, at);
        return { at, user: `${table} ${path ?? ""}`, borrowed, mayBeBuiltOn };
      });
  });
  const borrowings = groupBy(
    uses.flatMap(({ user, borrowed }) => borrowed.map((at) => ({ user, at }))),
    ({ at }) => at.file,
  );
  const values = [...groupBy(uses, ({ at }) => spanKey(at)).values()].map((direct): SharedValue => {
    const [{ at, mayBeBuiltOn }] = direct;
    const builtOn = mayBeBuiltOn ? (borrowings.get(at.file) ?? []).filter((each) => contains(at, each.at)) : [];
    return { at, uses: new Set([...direct, ...builtOn].map(({ user }) => user)).size };
  });
  return groupBy(
    values.filter((value) => value.uses > 1),
    ({ at }) => at.file,
  );
}

/** How many differences call for each list of changes to shared code. An edit elsewhere leaves this equal. */
function votes(context: RuleContext): Map<string, number> {
  const counts = new Map<string, number>();
  for (const difference of allEntities(context.unit).flatMap(context.differencesOf)) {
    const parts = difference.kind === "column-differs" && difference.aspects.length > 1 ? difference.aspects : [];
    const variants = [difference, ...parts.map((aspect) => ({ ...difference, aspects: [aspect] }) as Difference)];
    const fixes = variants.flatMap((each) =>
      [adoptions, removals, renamings].flatMap((propose) => propose(each, context)),
    );
    const shared = fixes.filter(({ changes }) => changes.some((change) => usesOf(change, context) > 1));
    for (const key of new Set(shared.map(({ changes }) => JSON.stringify(changes))))
      counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  return counts;
}
