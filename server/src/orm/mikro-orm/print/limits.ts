/** Fits drafts to what MikroORM can take. */
import type { Drafts, EntityDraft, KeyRelationDraft, LinkRelationDraft, SkippedTable } from "../../../model/draft";
import { sameSet } from "../../../model/names";
import type { ForeignKey, Table } from "../../../model/schema";
import { keyRelationsOf } from "../../print/drafts";
import { renameClashes, withoutTables } from "../../print/limits";
import { baseEntityMembers } from "../packages";
import { isUsualLink } from "./links";
import { readingOf } from "./reading/readers";
import type { Target } from "./target";

const decoratorNames = new Set(
  "Check Entity Enum Index ManyToMany ManyToOne OneToMany OneToOne PrimaryKey Property Unique".split(" "),
);
export const typeNames = new Set(["InferEntity", "Opt", "Ref", "Rel"]);
const valueNames = new Set(["BaseEntity", "Collection", "PrimaryKeyProp"]);

export function isCoreName(name: string): boolean {
  return typeNames.has(name) || valueNames.has(name);
}

export interface Fitted {
  /** New and existing ones, and `pivots`. */
  entities: EntityDraft[];
  pivots: Map<Table, EntityDraft>;
  skipped: SkippedTable[];
  notes: string[];
}

export function fit(drafts: Drafts, activeRecord: boolean, target: Target): Fitted {
  const own = [...drafts.entities, ...drafts.existing];
  const linked = new Set(own.flatMap(linksOf).map(({ table }) => table));
  const renamed = renameClashes(
    [...own, ...drafts.links.filter(({ table }) => linked.has(table))],
    new Set([...decoratorNames, ...typeNames, ...valueNames]),
    new Set([...(activeRecord ? baseEntityMembers : []), "prototype"]),
  );
  const { entities, skipped } = withoutTables(renamed, (table) => whyUnqueryable(table, target));
  const byName = new Map(entities.map((entity) => [entity.className, entity]));
  const notes = entities.flatMap((entity) => demoteKeys(entity, byName, target));

  const pivots = new Map<Table, EntityDraft>();
  const needless = new Set<EntityDraft>();
  const classOfLink = new Map(entities.filter(({ table }) => linked.has(table)).map((each) => [each.table, each]));
  for (const [entity, link] of entities.flatMap((each) => linksOf(each).map((link) => [each, link] as const))) {
    const [other, pivot] = [byName.get(link.target)!, classOfLink.get(link.table)];
    if (!pivot || !refersToKey(link.near, entity) || !refersToKey(link.far, other))
      entity.relations = entity.relations.filter((each) => each !== link);
    else if (link.owner && isUsualLink(link, entity, other, target)) needless.add(pivot);
    else if (link.owner) pivots.set(link.table, pivot);
  }
  const isLost = ({ label }: EntityDraft): boolean => skipped.some(({ table }) => table === label);
  return { entities: entities.filter((each) => !needless.has(each) && !isLost(each)), pivots, skipped, notes };
}

function linksOf({ relations }: EntityDraft): LinkRelationDraft[] {
  return relations.filter((relation) => relation.kind === "link");
}

export function refersToKey({ target }: ForeignKey, { identity }: EntityDraft): boolean {
  return sameSet(target.columns, identity);
}

function whyUnqueryable({ schema = "", name, columns }: Table, { dialect, isV7 }: Target): string | undefined {
  const names = [name, ...columns.map((column) => column.name)];
  if (names.includes("")) return "MikroORM cannot refer to a table or column with an empty name";
  if (!isV7 && names.some((each) => /^\s|\s$| as /i.test(each)))
    return "MikroORM 6 alters a name that has white space at an end, or the word as";
  const mark = dialect.id === "postgres" ? '"' : "`";
  const odd = [".", "?", mark].find((sign) => [schema, ...names].some((each) => each.includes(sign)));
  return odd && `MikroORM does not escape the ${odd} in one of its names`;
}

/** A relation leads to a primary key, or from version 7 on to one unique column. Any other key stays its columns. */
function demoteKeys(entity: EntityDraft, byName: Map<string, EntityDraft>, target: Target): string[] {
  function canRelate({ key, target: className }: KeyRelationDraft): boolean {
    const other = byName.get(className)!;
    if (refersToKey(key, other)) return true;
    const { columns } = key.target;
    const isOwnColumn = !other.table.foreignKeys.some((each) => each.columns.includes(columns[0]!));
    const uniques = [...readingOf(other.table, target).uniques, ...other.table.indexes.filter(({ unique }) => unique)];
    return target.isV7 && columns.length === 1 && isOwnColumn && uniques.some((each) => sameSet(each.columns, columns));
  }
  return keyRelationsOf(entity)
    .filter((relation) => !canRelate(relation))
    .map((relation) => {
      const other = byName.get(relation.target)!;
      entity.relations = entity.relations.filter((each) => each !== relation);
      other.relations = other.relations.filter(({ property }) => property !== relation.inverse);
      entity.plainKeys.push({ key: relation.key, target: relation.target });
      const columns = relation.key.columns.join(", ");
      return `The key from ${entity.label} (${columns}) is not a relation, because it does not refer to the primary key of ${other.label}.`;
    });
}
