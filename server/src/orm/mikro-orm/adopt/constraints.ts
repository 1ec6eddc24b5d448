/** Indexes, unique keys and checks as the database has them. */
import { columnsOf, type Constraint, type Entity } from "../../../model/entity";
import type { Check, Index, Key } from "../../../model/schema";
import { contains } from "../../../model/span";
import { ifKnown } from "../../../model/unknown";
import type { LiveConstraint, Site, ValueCheck } from "../../adopter";
import { ownProperty } from "../../entities";
import { addDecorator, given, list, object, optionArgs, together, type Options } from "../../options";
import { oneLine } from "../../print/sql-text";
import type { Changes } from "../../spelling";
import { deferModeOf } from "../print/keys";
import { declaredBy, declaresProperty } from "../read/decorators";
import type { SchemaContext } from "../schema/context";
import { joinOf } from "../schema/joins";
import { columnNameOf, constraintName, tableNameOf } from "../schema/names";
import { removeConstraint } from "../spelling/constraints";
import { decoratorFor } from "../spelling/imports";
import { setOptions } from "../spelling/options";
import { alterColumn } from "./alter-column";
import { isEnumCheck } from "./properties";

interface Form {
  kind: "index" | "unique" | "check";
  properties?: string[];
  options: Options & { name?: string };
}

const decoratorNames = { index: "Index", unique: "Unique", check: "Check" };
const listNames = { index: "indexes", unique: "uniques", check: "checks" };

function formOf(context: SchemaContext, site: Site, constraint: LiveConstraint): Form | undefined {
  if (constraint.of === "index") return indexForm(context, site, constraint.actual, constraint.properties);
  if (constraint.of !== "unique")
    return constraint.of === "check" ? checkForm(context, site, constraint.actual) : undefined;
  const { actual } = constraint;
  const properties = propertiesOf(context, site.entity, constraint.properties);
  const deferMode = deferModeOf(actual.deferrable);
  return (
    properties && { kind: "unique", properties, options: { name: nameOf(context, site, actual, "unique"), deferMode } }
  );
}

function nameOf(
  context: SchemaContext,
  { live }: Site,
  { name, columns }: Key,
  kind: Form["kind"],
): string | undefined {
  return name === constraintName(context, live.name, columns, kind) ? undefined : name;
}

/** A relation stands for all of its columns, so an index on some of them has no properties. */
function propertiesOf(context: SchemaContext, entity: Entity, paths: string[] | undefined): string[] | undefined {
  const widths = new Map<string, number>();
  for (const path of paths ?? []) {
    const relation = entity.properties.find(
      (each) => each.kind === "relation" && `${path}.`.startsWith(`${each.path}.`),
    );
    const width = relation?.kind === "relation" ? ifKnown(joinOf(context, relation))?.columns.length : 1;
    widths.set(relation?.path ?? path, width ?? Infinity);
  }
  return [...widths.values()].reduce((sum, width) => sum + width, 0) === paths?.length ? [...widths.keys()] : undefined;
}

function indexForm(context: SchemaContext, site: Site, index: Index, paths: string[] | undefined): Form {
  const { unique, method, where } = index;
  const kind = unique ? "unique" : "index";
  const properties = propertiesOf(context, site.entity, paths);
  const hasExtras =
    index.hasExpressions ?? index.descending ?? index.prefixLengths ?? index.include ?? index.nullsNotDistinct;
  if (
    properties &&
    !hasExtras &&
    (context.isV7 || where === undefined) &&
    !(unique && method) &&
    method !== "spatial"
  ) {
    const options = { name: nameOf(context, site, index, kind), type: method, where: where && oneLine(where) };
    return { kind, properties, options };
  }
  // MikroORM runs such a statement as it is, and afterwards goes by the name alone.
  const table = { ...site.live, schema: ifKnown(tableNameOf(context, site.entity).schema) };
  const expression = oneLine(context.dialect.ddl.createIndex(table, index));
  return { kind: "index", options: { name: index.name, expression } };
}

/** On SQLite it reads a check on a column under the name that it would give it. */
function checkForm(context: SchemaContext, { live }: Site, { name, expression }: Check): Form {
  const words = expression.toLowerCase().split(/[^\p{L}\p{N}_$]+/u);
  const columns = live.columns.map((column) => column.name).filter((each) => words.includes(each.toLowerCase()));
  const made = ifKnown(constraintName(context, live.name, columns, "check"));
  return { kind: "check", options: { name: name ?? made, expression: oneLine(expression) } };
}

export function addConstraint(context: SchemaContext, site: Site, constraint: LiveConstraint): Changes {
  const { entity, live } = site;
  if (constraint.of === "check" && constraint.lists && isEnumCheck(context, live, constraint.lists))
    return makeEnum(context, site, constraint.lists);
  const form = formOf(context, site, constraint);
  if (!form) return undefined;
  const { kind, properties, options } = form;
  const property = ownProperty(entity, properties);
  const isPlain = Object.keys(given(options)).every((key) => key === "name");
  const said = property?.options.entries.get(kind);
  if (property && isPlain && (!said || (said.kind === "literal" && !said.value))) {
    const asOption = setOptions(property, { [kind]: options.name ?? true });
    if (asOption) return asOption;
  }
  const all = { ...options, properties: properties && list(properties) };
  if (!entity.decorator.standsFor)
    return addDecorator(entity, decoratorFor(context, entity.nameAt.file, decoratorNames[kind], ...optionArgs(all)));
  const { at } = entity.options;
  return contains(entity.at, at)
    ? [{ kind: "add-to-entry", at, key: listNames[kind], item: object(given(all)) }]
    : undefined;
}

/** A property that is being added is an enum from the start. */
function makeEnum(context: SchemaContext, site: Site, { column, values }: ValueCheck): Changes {
  const property = columnsOf(site.entity).find((each) => columnNameOf(context, each) === column.name);
  const actual = { ...column, enum: { values } };
  return property
    ? alterColumn(context, { entity: site.entity, live: site.live, property, actual }, ["enumValues"])
    : [];
}

export function alterConstraint(
  context: SchemaContext,
  site: Site,
  declared: Constraint,
  constraint: LiveConstraint,
): Changes {
  const form = formOf(context, site, constraint);
  if (!form) return undefined;
  const { decorator, kind, onProperty, embeddedIn } = declared;
  const { name, ...details } = form.options;
  const paths = ifKnown(declared.properties)?.map(({ value }) => value);
  const keepsProperties = kind === "check" || String(paths) === String(form.properties ?? []);
  const replaced = (): Changes => together(removeConstraint(declared), addConstraint(context, site, constraint));
  if (declaresProperty(decorator)) {
    const property = declaredBy(decorator);
    if (kind === "check")
      return declared.expression &&
        name === constraintName(context, site.live.name, ownColumns(context, site, declared), kind)
        ? setOptions(property, { check: details.expression })
        : replaced();
    if (!keepsProperties || Object.keys(given(details)).length > 0) return replaced();
    return setOptions(property, { [kind]: undefined, [form.kind]: name ?? true });
  }
  if (kind !== form.kind || (!keepsProperties && (onProperty || embeddedIn.length > 0))) return replaced();
  const isUnnamed = constraint.actual.name === undefined;
  return setOptions(declared, {
    ...(!isUnnamed && { name }),
    ...(!keepsProperties && { properties: form.properties && list(form.properties) }),
    ...(kind === "index" && { type: undefined, where: undefined }),
    ...details,
  });
}

function ownColumns(context: SchemaContext, { entity }: Site, { decorator }: Constraint): string[] {
  const column = columnsOf(entity).find((each) => each.decorator === decorator);
  return column ? [ifKnown(columnNameOf(context, column)) ?? ""] : [];
}
