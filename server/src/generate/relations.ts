/** Turns foreign keys and link tables into pairs of relations. */
import type { JoinDraft } from "../model/draft";
import type { Table } from "../model/schema";
import { isNullable, type EntityInProgress } from "./columns";
import { columnNames, constrainedColumnSets, identityOf, sameColumns, type Reference } from "./keys";
import type { Link } from "./links";
import { nounOf } from "./names";
import { hasPlainRole, roleOf } from "./roles";
import { camelCase, plural, sameWords, type Words } from "./words";

export type EntityOf = (table: Table) => EntityInProgress;

/** One end of a relation, with the names that it would like. */
interface End {
  entity: EntityInProgress;
  short: Words;
  /** For when the short name is taken, or would fit another end as well. */
  qualified: Words;
  /** Whether the short name says all there is to say, so that this end keeps it against others. */
  obvious: boolean;
  property: string;
}

export function addRelations(references: Reference[], links: Link[], entityOf: EntityOf): void {
  const keyEnds = references.map((reference) => ({
    reference,
    near: keyEnd(reference, entityOf),
    far: keyInverseEnd(reference, entityOf),
  }));
  const linkEnds = links.map((link) => ({
    link,
    near: linkEnd(link.owner, link.inverse, entityOf),
    far: linkEnd(link.inverse, link.owner, entityOf),
  }));
  nameEnds(keyEnds.map(({ near }) => near));
  nameEnds([...keyEnds.map(({ far }) => far), ...linkEnds.flatMap(({ near, far }) => [near, far])]);

  for (const { reference, near, far } of keyEnds) {
    near.entity.draft.relations.push({
      ...between(near, far),
      kind: "key",
      cardinality: isOneToOne(reference) ? "one-to-one" : "many-to-one",
      nullable: reference.pairs.some(({ column }) => isNullable(reference.from, column)),
      join: joinOf(reference, entityOf),
    });
  }
  for (const { reference, near, far } of keyEnds) {
    const cardinality = isOneToOne(reference) ? "one-to-one" : "one-to-many";
    far.entity.draft.relations.push({ ...between(far, near), kind: "key-inverse", cardinality });
  }
  for (const { link, near, far } of linkEnds) {
    const [owner, inverse] = [joinOf(link.owner, entityOf), joinOf(link.inverse, entityOf)];
    const indexNames = link.table.indexes.map((index) => index.name);
    const shared = { kind: "link", cardinality: "many-to-many", table: link.table.name, indexNames } as const;
    near.entity.draft.relations.push({ ...between(near, far), ...shared, owner: true, near: owner, far: inverse });
    far.entity.draft.relations.push({ ...between(far, near), ...shared, owner: false, near: inverse, far: owner });
  }
}

/** A unique index does not count: an ORM gives a one-to-one a constraint, which the table would then have to gain. */
function isOneToOne(reference: Reference): boolean {
  const keys = [...constrainedColumnSets(reference.from), identityOf(reference.from)?.columns ?? []];
  return keys.some((columns) => sameColumns(columns, columnNames(reference)));
}

function keyEnd(reference: Reference, entityOf: EntityOf): End {
  const role = roleOf(reference);
  const obvious = hasPlainRole(reference);
  const qualified = [...role, ...(obvious ? ["ref"] : nounOf(reference.to))];
  return { entity: entityOf(reference.from), short: role, qualified, obvious, property: "" };
}

function keyInverseEnd(reference: Reference, entityOf: EntityOf): End {
  const role = roleOf(reference);
  const toSelf = reference.from === reference.to;
  const noun = isOneToOne(reference) ? nounOf(reference.from) : plural(nounOf(reference.from));
  const end = { entity: entityOf(reference.to), qualified: [...role, ...noun], property: "" };
  if (toSelf && role[0] === "parent") {
    return { ...end, short: [isOneToOne(reference) ? "child" : "children"], obvious: true };
  }
  if (toSelf && isOneToOne(reference)) return { ...end, short: [...role, "of"], obvious: true };
  return { ...end, short: noun, obvious: hasPlainRole(reference) };
}

function linkEnd(near: Reference, far: Reference, entityOf: EntityOf): End {
  const short = plural(roleOf(far));
  // What the link's name says besides its ends: `favourite` in `user_favourite_films`.
  const ends = [near.to, far.to].flatMap((table) => [...nounOf(table), ...plural(nounOf(table))]);
  const purpose = nounOf(near.from).filter((word) => !ends.includes(word));
  const qualified = [...(purpose.length > 0 && !sameWords(plural(purpose), short) ? purpose : ["linked"]), ...short];
  return { entity: entityOf(near.to), short, qualified, obvious: purpose.length === 0, property: "" };
}

function nameEnds(ends: End[]): void {
  const wish = (end: End): string => `${end.entity.draft.className}.${camelCase(end.short)}`;
  const demand = new Map<string, number>();
  for (const end of ends) demand.set(wish(end), (demand.get(wish(end)) ?? 0) + 1);
  for (const end of ends) {
    const { scope } = end.entity;
    const mayBeShort = end.obvious || demand.get(wish(end)) === 1;
    end.property = mayBeShort ? scope.claim(end.short, end.qualified) : scope.claim(end.qualified);
  }
}

function between(near: End, far: End): { property: string; target: string; inverse: string } {
  return { property: near.property, target: far.entity.draft.className, inverse: far.property };
}

function joinOf({ key, to, pairs }: Reference, entityOf: EntityOf): JoinDraft {
  const columns = pairs.map(({ column, referenced }) => ({
    name: column.name,
    referenced: entityOf(to).propertyOf(referenced.name),
  }));
  return { name: key.name, columns, onDelete: key.onDelete, onUpdate: key.onUpdate, deferrable: key.deferrable };
}
