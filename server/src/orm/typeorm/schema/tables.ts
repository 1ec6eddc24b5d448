import type { Entity } from "../../../model/entity";
import { emptyTable, type ImpliedTable, type Origin } from "../../../model/schema";
import { ifKnown, isUnknown, mapKnown, unknown, type Maybe, type Unknown } from "../../../model/unknown";
import { leewayOf } from "./leeway";
import { flagOption, option, present, textOf, textOption } from "../../../model/values";
import { readTarget } from "../read/relations";
import { isAtLeast } from "../../versions";
import { closureTableOf } from "./closure-tables";
import { impliedColumn } from "./columns";
import { addConstraint } from "./constraints";
import type { SchemaContext } from "./context";
import { ownClassDecorator } from "./declared-columns";
import { entityColumns, inTableOrder, type EntityColumns, type Join } from "./joins";
import { actionOf, addForeignKey, addIndex, addPrimaryKey, addUnique, deferrableOf, namesOf } from "./keys";
import { linkTableOf } from "./link-tables";
import { tableNameOf } from "./table-names";
import { builtQuery } from "./view-queries";

/** An entity's table, then the link tables that it owns. */
export function impliedTables(context: SchemaContext, root: Entity): ImpliedTable[] {
  const tables = tablesOf(context, root);
  for (const table of tables) context.driver.finishTable(table, context);
  return tables;
}

function tablesOf(context: SchemaContext, root: Entity): ImpliedTable[] {
  const all = entityColumns(context, root);
  const table = entityTable(context, all);
  if (table.kind === "view") return [table];
  const links = all.family.properties.flatMap(({ entity, property }) =>
    property.kind === "relation" && property.cardinality === "many-to-many" && property.linkTable
      ? [linkTableOf(context, entity, property, property.linkTable)]
      : [],
  );
  const tree = ownClassDecorator(root, "Tree");
  if (tree && textOf(tree.args[0]) === "closure-table") {
    const hasLevel = all.columns.some(({ role }) => role === "tree-level");
    links.push(closureTableOf(context, root, tree, hasLevel));
  }
  return [table, ...links];
}

function entityTable(context: SchemaContext, all: EntityColumns): ImpliedTable {
  const { root, constraints, gaps } = all.family;
  const { options } = root;
  const { name, schema } = tableNameOf(context, root);
  const origin: Origin = { role: "entity", entity: root, at: root.tableName?.at ?? root.nameAt };
  const table: ImpliedTable = {
    schema,
    ...emptyTable<Unknown>(root.kind === "view" ? "view" : "table", name),
    managed: flagOption(options, "synchronize", true),
    leeway: leewayOf(context),
    gaps: [...gaps.map(({ cause }) => cause), ...all.joins.map(({ resolved }) => resolved).filter(isUnknown)],
    origin,
  };
  const stored = inTableOrder(all.columns).filter(({ role }) => role !== "virtual");
  for (const { entity, constraint } of constraints) addConstraint(context, table, all, entity, constraint);

  if (root.kind === "view") {
    // A view's columns get their types from its query.
    table.columns = stored.map(({ name, origin }) => ({ name, type: "", nullable: true, origin }));
    return {
      ...table,
      definition: definitionOf(context, root),
      materialized: flagOption(options, "materialized"),
      dependsOn: dependenciesOf(context, root),
    };
  }
  table.columns = stored.map((column) => impliedColumn(context, column, table));
  table.withoutRowid = flagOption(options, "withoutRowid") || undefined;
  table.engine = textOption(options, "engine");
  table.comment = textOption(options, "comment");
  addPrimaryKey(context, table, stored);
  for (const join of all.joins) addJoinKeys(context, table, join);
  if (all.discriminator && !indexesDiscriminator(all) && !losesDiscriminatorIndex(context, all)) {
    addIndex(context, table, { columns: namesOf([all.discriminator]), origin: all.discriminator.origin });
  }
  return table;
}

function definitionOf(context: SchemaContext, view: Entity): Maybe<string> {
  const { options, decorator } = view;
  const given = present(option(options, "expression"));
  if (given?.kind === "function" && given.chain) return builtQuery(context, view, given.chain, given.at);
  if (given?.kind === "function" && given.returns.kind !== "literal") {
    return unknown("the view's query is built at run time", given.at);
  }
  const text = textOf(given?.kind === "function" ? given.returns : given);
  return mapKnown(text, (known) => known?.trim() ?? unknown("the view has no `expression`", decorator.nameAt));
}

/** Only those that are known, since a view's query names what it reads as well. */
function dependenciesOf(context: SchemaContext, { options, decorator }: Entity): string[] {
  const given = option(options, "dependsOn");
  return (given?.kind === "array" ? given.items : []).flatMap((item) => {
    const view = context.resolve(readTarget(item, decorator));
    return isUnknown(view) ? [] : (ifKnown(tableNameOf(context, view).name) ?? []);
  });
}

function indexesDiscriminator({ family, discriminator }: EntityColumns): boolean {
  return family.constraints.some(
    ({ constraint: { kind, properties } }) =>
      kind === "index" &&
      !isUnknown(properties) &&
      properties.length === 1 &&
      properties[0]!.value === discriminator!.name,
  );
}

/** Until after 1.1.0, TypeORM forgets that index when it goes over a generated column of an entity with embeddeds. */
function losesDiscriminatorIndex({ info }: SchemaContext, { columns, family }: EntityColumns): boolean {
  const embeds = family.properties.some(({ property }) => property.embeddedIn.length > 0);
  return embeds && !isAtLeast(info, 1, 1, 1) && columns.some(({ generation }) => generation);
}

function addJoinKeys(context: SchemaContext, table: ImpliedTable, { entity, relation, resolved }: Join): void {
  const { options, join } = relation;
  const constrained = flagOption(options, "createForeignKeyConstraints", true);
  if (isUnknown(resolved) || !constrained || resolved.columns.length === 0) return;
  const origin: Origin = { role: "join-column", entity, property: relation, at: relation.decorator.nameAt };
  const columns = isUnknown(constrained) ? constrained : namesOf(resolved.columns);
  addForeignKey(context, table, {
    name: join && mapKnown(join.columns, ([first]) => first?.constraintName?.value),
    columns,
    target: tableNameOf(context, resolved.target),
    referenced: namesOf(resolved.referenced),
    onDelete: actionOf(options, "onDelete", "NO ACTION"),
    onUpdate: actionOf(options, "onUpdate", "NO ACTION"),
    deferrable: deferrableOf(options),
    origin,
  });
  if (relation.cardinality === "one-to-one" && !resolved.columns.every(({ primary }) => primary)) {
    addUnique(context, table, { name: context.naming("relationConstraintName", table.name, columns), columns, origin });
  }
}
