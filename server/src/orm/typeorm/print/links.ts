/** The table of a many-to-many. */
import type { EntityDraft, LinkRelationDraft } from "../../../model/draft";
import { sameSet } from "../../../model/names";
import type { Column, ForeignKey } from "../../../model/schema";
import { decorator, object, type Code, type Decorator } from "../../print/code";
import { propertyOf, unlessUsual } from "../../print/drafts";
import { type PrintContext } from "./context";
import { chosenKeyName, referencedProperties } from "./foreign-keys";
import { bareNameOf, schemaOption } from "./target";

/** Undefined for a link table that is just as TypeORM would make it. */
export function whyLinkIsLeftAlone(
  link: LinkRelationDraft,
  entity: EntityDraft,
  context: PrintContext,
): string | undefined {
  const { table, near, far } = link;
  const hasIndexOn = ({ columns }: ForeignKey): boolean => {
    const name = context.target.name("indexName", table.name, columns, undefined);
    return table.indexes.some((index) => index.name === name && !index.unique && sameSet(index.columns, columns));
  };
  if (!hasIndexOn(near) || !hasIndexOn(far)) return "TypeORM would give the link table indexes of its own";
  const reading = context.read(table);
  const isUsual =
    table.primaryKey !== undefined &&
    table.comment === undefined &&
    reading.obstacles.length + table.uniques.length === 0 &&
    table.indexes.filter((index) => reading.index(index) !== "implied").length === 2 &&
    [near, far].every((key) => reading.keyName(key) !== undefined) &&
    // Without an inverse side there is nowhere to write the rules of the second key.
    (link.inverse !== undefined || (far.onDelete === "CASCADE" && far.onUpdate === "CASCADE")) &&
    copiesColumns(near, link, entity) &&
    copiesColumns(far, link, context.entity(link.target));
  return isUsual ? undefined : "TypeORM would make the link table in another way";
}

function copiesColumns({ columns, target }: ForeignKey, link: LinkRelationDraft, { table }: EntityDraft): boolean {
  const shapeOf = (column?: Column): string =>
    JSON.stringify([column?.type, column?.length, column?.precision, column?.scale, column?.unsigned, column?.width]);
  return columns.every((name, index) => {
    const own = link.table.columns.find((column) => column.name === name);
    const referenced = table.columns.find((column) => column.name === target.columns[index]);
    return shapeOf(own) === shapeOf(referenced) && !own?.nullable && (own?.default ?? own?.comment) === undefined;
  });
}

export function joinTable(
  link: LinkRelationDraft,
  managed: boolean,
  entity: EntityDraft,
  context: PrintContext,
): Decorator {
  const { target } = context;
  const other = context.entity(link.target);
  const bareName = ({ table }: EntityDraft): string => bareNameOf(table, target) ?? table.name;
  const reading = context.read(link.table);

  function columnsOf(
    key: ForeignKey,
    to: EntityDraft,
    side: "joinTableColumnName" | "joinTableInverseColumnName",
  ): Code[] {
    const referenced = referencedProperties(key, to);
    const constraint = chosenKeyName(managed ? reading.keyName(key) : key.name, key, link.table, target);
    const [first = ""] = key.target.columns;
    // TypeORM overlooks a column's other options unless it has a name, and numbers two columns of the same name.
    const needsName = referenced !== undefined || constraint !== undefined || entity === other;
    const usual = needsName ? undefined : target.name(side, bareName(to), propertyOf(to, first), first);
    return key.columns.flatMap(
      (name, index) =>
        object({
          name: unlessUsual(name, usual),
          referencedColumnName: referenced?.[index],
          foreignKeyConstraintName: constraint,
        }) ?? [],
    );
  }

  const near = columnsOf(link.near, entity, "joinTableColumnName");
  const far = columnsOf(link.far, other, "joinTableInverseColumnName");
  const isComposite = near.length > 1 || far.length > 1;
  const usualName = target.name("joinTableName", bareName(entity), bareName(other), link.property, link.inverse ?? "");
  const options = object({
    name: unlessUsual(bareNameOf(link.table, target), usualName),
    ...schemaOption(link.table, target, entity.table.schema),
    ...(isComposite
      ? { joinColumns: near.length > 0 ? near : undefined, inverseJoinColumns: far.length > 0 ? far : undefined }
      : { joinColumn: near[0], inverseJoinColumn: far[0] }),
    synchronize: managed && undefined,
  });
  return decorator("JoinTable", options);
}
