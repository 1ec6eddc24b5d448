/** Indexes, unique keys, checks and exclusions as the database has them. */
import type { Expression, Slot } from "../../../model/change";
import { columnsOf, type Constraint, type Entity } from "../../../model/entity";
import type { Index } from "../../../model/schema";
import { ifKnown } from "../../../model/unknown";
import type { LiveConstraint, Site } from "../../adopter";
import { ownProperty } from "../../entities";
import { hasExtras } from "../../print/drafts";
import type { Changes } from "../../spelling";
import { oneLine } from "../../print/sql-text";
import type { SchemaContext } from "../schema/context";
import { removeConstraint } from "../spelling/constraints";
import { addDecorator, given, list, optionArgs, together, type Options } from "../../options";
import { decoratorBeside } from "../spelling/decorators";
import { isAtLeast } from "../../versions";
import { alterOptions, arrange, leadingSlots, optionsSlot, unlessDefault } from "./options";

/** A decorator's arguments: `([name], [properties or expression], [options])`. */
interface Form {
  kind: "index" | "unique" | "check" | "exclusion";
  name?: string;
  properties?: string[];
  expression?: string;
  options: Options;
}

const decoratorNames = { index: "Index", unique: "Unique", check: "Check", exclusion: "Exclusion" };
const indexTypes = ["hash", "gist", "spgist", "gin", "brin"];

function formOf(context: SchemaContext, { live }: Site, constraint: LiveConstraint): Form | undefined {
  const { naming } = context;
  if (constraint.of === "index") return indexForm(context, live.name, constraint.actual, constraint.properties);
  if (constraint.of === "unique") {
    const { actual, properties } = constraint;
    const name = unlessDefault(actual.name, naming("uniqueConstraintName", live.name, actual.columns));
    return properties && { kind: "unique", name, properties, options: { deferrable: actual.deferrable } };
  }
  const { of: kind, actual } = constraint;
  if (!(kind === "check" ? context.driver.hasChecks : context.driver.hasExclusions)) return undefined;
  const expression = oneLine(actual.expression);
  const name = unlessDefault(actual.name, naming(`${kind}ConstraintName`, live.name, expression));
  const mayDefer = kind === "exclusion" && isAtLeast(context.info, 1);
  return { kind, name, expression, options: mayDefer ? { deferrable: actual.deferrable } : {} };
}

function indexForm(context: SchemaContext, table: string, index: Index, properties: string[] | undefined): Form {
  const { name, columns, unique, method } = index;
  const where = index.where && oneLine(index.where);
  const isFlag = method === "spatial" || method === "fulltext";
  const knowsMethod =
    method === undefined ||
    ((isFlag || indexTypes.includes(method)) && context.driver.finishIndex(index, context).method === method);
  // Knowing its name keeps TypeORM from dropping an index that it cannot describe.
  if (!properties || hasExtras(index) || !knowsMethod) return { kind: "index", name, options: { synchronize: false } };
  return {
    kind: "index",
    name: unlessDefault(name, context.naming("indexName", table, columns, where)),
    properties,
    options: {
      unique: unique || undefined,
      where,
      spatial: method === "spatial" || undefined,
      fulltext: method === "fulltext" || undefined,
      type: isFlag ? undefined : method,
    },
  };
}

/** Where the database keeps a unique key as an index, the code can still say `unique`. */
function asUnique({ driver }: SchemaContext, form: Form): Form {
  const isPlain = form.kind === "index" && Object.keys(given(form.options)).join() === "unique";
  return isPlain && driver.uniquesAreIndexes ? { ...form, kind: "unique", options: {} } : form;
}

export function addConstraint(context: SchemaContext, site: Site, constraint: LiveConstraint): Changes {
  const found = formOf(context, site, constraint);
  if (!found) return undefined;
  const form = asUnique(context, found);
  const { entity } = site;
  const { kind, name, properties, expression } = form;
  const options = optionArgs(form.options);
  const property = ownProperty(entity, properties);
  if (kind === "unique" && name === undefined && options.length === 0 && property?.decorator.name === "Column") {
    const asOption = alterOptions(property, { unique: true });
    if (asOption) return asOption;
  }
  const member = kind === "index" ? property?.member : undefined;
  const subject = member ? undefined : (expression ?? (properties && list(properties)));
  const args = [name, subject, ...options].filter((arg): arg is Expression => arg !== undefined);
  return addDecorator(member ?? entity, decoratorBeside(entity.decorator, decoratorNames[kind], ...args));
}

export function dropConstraint(declared: Constraint, entity: Entity): Changes {
  if (declared.decorator.name !== "Column") return removeConstraint(declared);
  const column = columnsOf(entity).find(({ decorator }) => decorator === declared.decorator);
  return column && alterOptions(column, { unique: undefined });
}

export function alterConstraint(
  context: SchemaContext,
  site: Site,
  declared: Constraint,
  constraint: LiveConstraint,
): Changes {
  const found = formOf(context, site, constraint);
  if (!found) return undefined;
  const form = declared.kind === "unique" ? asUnique(context, found) : found;
  const { decorator, options, onProperty } = declared;
  const paths = ifKnown(declared.properties)?.map(({ value }) => value);
  const keepsProperties = JSON.stringify(paths) === JSON.stringify(form.properties ?? []);
  const staysInPlace =
    decorator.name === decoratorNames[form.kind] &&
    form.options.synchronize === undefined &&
    (keepsProperties || (!onProperty && declared.embeddedIn.length === 0));
  if (!staysInPlace) return together(dropConstraint(declared, site.entity), addConstraint(context, site, constraint));

  const subjectAt = declared.name ? 1 : 0;
  const name = constraint.actual.name === undefined ? ifKnown(declared.name?.value) : form.name;
  const slots: Slot[] = [];
  if (name !== undefined) slots.push(name === declared.name?.value ? { from: 0 } : { value: name });
  if (form.expression !== undefined) slots.push({ from: subjectAt, value: form.expression });
  else if (!keepsProperties) slots.push({ from: subjectAt, value: list(form.properties!) });
  else slots.push(...leadingSlots(decorator).slice(subjectAt));
  return arrange(decorator, [...slots, optionsSlot(decorator, options, form.options)]);
}
