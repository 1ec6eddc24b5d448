/** The constraints that decorators declare. */
import type { Constraint, Entity, Written } from "../../../model/entity";
import type { ObjectValue } from "../../../model/facts";
import type { ImpliedTable, Origin } from "../../../model/schema";
import { allKnown, isUnknown, mapKnown, unknown, type Maybe } from "../../../model/unknown";
import { flagOption, textOption } from "../../../model/values";
import type { SchemaContext } from "./context";
import { entityColumns, referencedColumns, type EntityColumns } from "./joins";
import { actionOf, addForeignKey, addIndex, addOnce, addUnique, deferrableOf, namesOf } from "./keys";
import type { MappedColumn } from "./mapped-column";
import { tableNameOf } from "./table-names";

export function addConstraint(
  context: SchemaContext,
  table: ImpliedTable,
  all: EntityColumns,
  entity: Entity,
  constraint: Constraint,
): void {
  const { driver, naming } = context;
  const { kind, options, doubt, decorator } = constraint;
  const origin: Origin = { role: "constraint", entity, constraint, at: constraint.name?.at ?? decorator.nameAt };
  const name = doubt ?? constraint.name?.value;
  const deferrable = deferrableOf(options);

  if (kind === "check" || kind === "exclusion") {
    if (!(kind === "check" ? driver.hasChecks : driver.hasExclusions)) return;
    const expression = doubt ?? constraint.expression?.value ?? unknown("the expression is missing", decorator.at);
    const named = name ?? naming(`${kind}ConstraintName`, table.name, expression);
    addOnce(kind === "check" ? table.checks : table.exclusions, {
      name: named,
      expression,
      deferrable: kind === "check" ? undefined : deferrable,
      origin,
    });
    return;
  }
  const find = kind === "foreign-key" ? byPropertyOrName(all.columns) : byPath(all);
  const columns = doubt ?? columnNames(constraint.properties, find, all);
  if (kind === "unique") {
    // In an embedded it keeps a constraint's name, also where it becomes an index.
    const named = name ?? (constraint.embeddedIn[0] && naming("uniqueConstraintName", table.name, columns));
    addUnique(context, table, { name: named, columns, deferrable, origin });
  } else if (kind === "index") addDeclaredIndex(context, table, options, { name, columns, origin });
  else {
    const target = context.resolve(constraint.references!.target);
    addForeignKey(context, table, {
      name,
      columns,
      deferrable,
      origin,
      target: mapKnown(target, (known) => tableNameOf(context, known)),
      referenced: mapKnown(target, (known) => referencedNames(context, known, constraint.references!.properties)),
      // TypeORM hands every option on to the key, and generated entities use this one to leave a key without a name.
      isUnnamed: options.entries.has("namingStrategy"),
      onDelete: actionOf(options, "onDelete", "NO ACTION"),
      onUpdate: actionOf(options, "onUpdate", "NO ACTION"),
    });
  }
}

type Finder = (name: string) => Maybe<MappedColumn[] | undefined>;

function byPath({ columns, joins }: EntityColumns): Finder {
  return (path) => {
    const column = columns.find((each) => each.path === path);
    const join = joins.find(({ relation }) => relation.name === path);
    return column ? [column] : join && mapKnown(join.resolved, (resolved) => resolved.columns);
  };
}

function byPropertyOrName(columns: MappedColumn[]): Finder {
  return (name) => {
    const column = columns.find((each) => each.propertyName === name || each.name === name);
    return column && [column];
  };
}

function columnNames(properties: Maybe<Written<string>[]>, find: Finder, { family }: EntityColumns): Maybe<string[]> {
  if (isUnknown(properties)) return properties;
  const found = properties.map(({ value, at }) =>
    mapKnown(value, (name) => find(name) ?? family.gaps[0]?.cause ?? unknown(`\`${name}\` maps no column`, at)),
  );
  return namesOf(mapKnown(allKnown(found), (lists) => lists.flat()));
}

function referencedNames(
  context: SchemaContext,
  target: Entity,
  written: Maybe<Written<string>[] | undefined>,
): Maybe<string[]> {
  if (written === undefined) return namesOf(referencedColumns(context, target, []));
  const all = entityColumns(context, context.rootOf(target));
  return columnNames(written, byPropertyOrName(all.columns), all);
}

function addDeclaredIndex(
  context: SchemaContext,
  table: ImpliedTable,
  options: ObjectValue,
  key: { name: Maybe<string> | undefined; columns: Maybe<string[]>; origin: Origin },
): void {
  const managed = flagOption(options, "synchronize", true);
  if (managed === false) {
    if (key.name !== undefined)
      addIndex(context, table, { ...key, columns: isUnknown(key.columns) ? [] : key.columns, managed });
    return;
  }
  addIndex(context, table, {
    ...key,
    managed: managed === true ? undefined : managed,
    unique: flagOption(options, "unique"),
    where: textOption(options, "where"),
    method: methodOf(options),
    parser: textOption(options, "parser"),
  });
}

function methodOf(options: ObjectValue): Maybe<string | undefined> {
  for (const method of ["spatial", "fulltext"]) {
    const flag = flagOption(options, method);
    if (flag) return isUnknown(flag) ? flag : method;
  }
  return mapKnown(textOption(options, "type"), (type) => (type === "btree" ? undefined : type));
}
