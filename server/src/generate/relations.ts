/** Names the two ends of each foreign key and link table that can be a relation. */
import type { EntityDraft } from "../model/draft";
import { sameSet } from "../model/names";
import type { Table } from "../model/schema";
import { columnNames, constrainedColumnSets, identityOf, type Reference } from "./keys";
import type { Link } from "./links";
import { nounOf, type Scope } from "./names";
import { hasPlainRole, roleOf } from "./roles";
import { camelCase, plural, sameWords, type Words } from "./words";

export type EntityOf = (table: Table) => { draft: EntityDraft; scope: Scope };

/** One end of a relation, with the names that it would like. */
interface End {
  entity: ReturnType<EntityOf>;
  short: Words;
  /** For when the short name is taken, or would fit another end as well. */
  qualified: Words;
  /** Whether the short name says all there is to say, so that this end keeps it against others. */
  obvious: boolean;
  property: string;
}

export interface NamedRelation {
  via: Reference | Link;
  owner: Pick<End, "entity" | "property">;
  inverse: Pick<End, "entity" | "property">;
}

export function nameRelations(references: Reference[], links: Link[], entityOf: EntityOf): NamedRelation[] {
  const byKey = references.map((via) => ({ via, owner: keyEnd(via, entityOf), inverse: keyInverseEnd(via, entityOf) }));
  const byLink = links.map((via) => ({
    via,
    owner: linkEnd(via.owner, via.inverse, entityOf),
    inverse: linkEnd(via.inverse, via.owner, entityOf),
  }));
  nameEnds(byKey.map(({ owner }) => owner));
  nameEnds([...byKey.map(({ inverse }) => inverse), ...byLink.flatMap(({ owner, inverse }) => [owner, inverse])]);
  return [...byKey, ...byLink];
}

/** A unique index counts only where an ORM made it for a one-to-one. Any other table would have to gain a constraint. */
export function isOneToOne(reference: Reference): boolean {
  const { from } = reference;
  const made = from.indexes.filter(({ name, unique }) => unique && /^REL_[0-9a-f]{26}$/.test(name));
  const keys = [...constrainedColumnSets(from), identityOf(from)?.columns ?? [], ...made.map(({ columns }) => columns)];
  return keys.some((columns) => sameSet(columns, columnNames(reference)));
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
  const end = { entity: entityOf(reference.to), qualified: qualify(noun, role, reference), property: "" };
  if (toSelf && role[0] === "parent") {
    return { ...end, short: [isOneToOne(reference) ? "child" : "children"], obvious: true };
  }
  if (toSelf && isOneToOne(reference)) return { ...end, short: [...role, "of"], obvious: true };
  return { ...end, short: noun, obvious: hasPlainRole(reference) };
}

/** Says no word twice: the other side of a fee's `originalFee` is `originalFeeOf`, not `originalFeeFees`. */
function qualify(noun: Words, role: Words, { from }: Reference): Words {
  const row = nounOf(from);
  if (role.length === 1 || role.at(-1) !== row[0]) return [...role, ...noun];
  return row.length === 1 ? [...role, "of"] : [...role, ...noun.slice(1)];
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
