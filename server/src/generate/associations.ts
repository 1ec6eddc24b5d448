/** Puts relations into the drafts, as the user's choices have them. */
import type { LiveDatabase } from "../diff/live";
import type { Association, AssociationChoice, EntityDraft } from "../model/draft";
import { isIdentifier } from "../model/names";
import type { ForeignKey } from "../model/schema";
import { isNullable } from "./columns";
import { columnNames, type Reference } from "./keys";
import { idOf } from "./references";
import { isOneToOne, type NamedRelation } from "./relations";
import { labelOf } from "./selection";

interface Side {
  draft: EntityDraft;
  property: string;
}

const kindOrder = ["key", "key-inverse", "link"];

/** Throws a readable error for a name that a class cannot have. `related` are the keys that became relations. */
export function addAssociations(
  relations: NamedRelation[],
  choices: Record<string, AssociationChoice>,
  database: LiveDatabase,
): { associations: Association[]; related: Set<ForeignKey> } {
  const related = new Set<ForeignKey>();
  const touched = new Set<EntityDraft>();
  const associations = relations.map(({ via, owner: near, inverse: far }): Association => {
    const isLink = "table" in via;
    const label = labelOf(isLink ? via.table : via.from, database.schema);
    const id = isLink ? `link:${label}` : idOf(via, database);
    const { keep = "two-way", ownerProperty, inverseProperty } = choices[id] ?? {};
    const owner = { draft: near.entity.draft, property: ownerProperty ?? near.property };
    const inverse = { draft: far.entity.draft, property: inverseProperty ?? far.property };
    if (keep !== "none") {
      addEnds(via, label, owner, inverse, keep === "two-way");
      if (!isLink) related.add(via.key);
      touched.add(owner.draft).add(inverse.draft);
    }
    return {
      id,
      cardinality: isLink ? "many-to-many" : isOneToOne(via) ? "one-to-one" : "many-to-one",
      via: isLink ? label : `${label} (${columnNames(via).join(", ")})`,
      owner: { className: nameOf(owner.draft), property: owner.property },
      inverse: { className: nameOf(inverse.draft), property: inverse.property },
    };
  });
  for (const draft of touched) {
    checkNames(draft);
    draft.relations.sort((a, b) => kindOrder.indexOf(a.kind) - kindOrder.indexOf(b.kind));
  }
  return { associations, related };
}

function nameOf({ existing, className }: EntityDraft): string {
  return existing?.className ?? className;
}

function addEnds(via: NamedRelation["via"], label: string, owner: Side, inverse: Side, isTwoWay: boolean): void {
  const forth = {
    property: owner.property,
    target: inverse.draft.className,
    inverse: isTwoWay ? inverse.property : undefined,
  };
  const back = { property: inverse.property, target: owner.draft.className, inverse: owner.property };
  const others = isTwoWay ? inverse.draft.relations : [];
  if ("table" in via) {
    const [near, far] = [spelt(via.owner), spelt(via.inverse)];
    const link = { cardinality: "many-to-many", table: via.table, label } as const;
    owner.draft.relations.push({ kind: "link", owner: true, near, far, ...link, ...forth });
    others.push({ kind: "link", owner: false, near: far, far: near, ...link, ...back });
    return;
  }
  const isSingle = isOneToOne(via);
  owner.draft.relations.push({
    kind: "key",
    cardinality: isSingle ? "one-to-one" : "many-to-one",
    nullable: via.pairs.some(({ column }) => isNullable(via.from, column)),
    key: spelt(via),
    ...forth,
  });
  others.push({ kind: "key-inverse", cardinality: isSingle ? "one-to-one" : "one-to-many", ...back });
}

/** The key with each name in the letter case that its table has. */
function spelt({ key, to, pairs }: Reference): ForeignKey {
  const target = { schema: to.schema, name: to.name, columns: pairs.map(({ referenced }) => referenced.name) };
  return { ...key, columns: pairs.map(({ column }) => column.name), target };
}

function checkNames(draft: EntityDraft): void {
  const taken = new Set(draft.existing?.members ?? draft.columns.map(({ property }) => property));
  for (const { property } of draft.relations) {
    const fault = whyNoProperty(property) ?? (taken.has(property) ? "it has another member of that name" : undefined);
    if (fault) throw new Error(`${nameOf(draft)} cannot have a relation named "${property}", because ${fault}.`);
    taken.add(property);
  }
}

/** A clause that can follow "because". */
function whyNoProperty(name: string): string | undefined {
  if (!isIdentifier(name)) return "that is no identifier";
  return name in Object.prototype ? "every object has a member of that name" : undefined;
}
