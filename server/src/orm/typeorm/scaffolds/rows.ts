/** The rows that a test saves: one of an entity, after those that it cannot do without. */
import { columnsOf, type ColumnProperty, type Entity, type Property } from "../../../model/entity";
import { refKey } from "../../../model/facts";
import type { ImpliedColumn, ImpliedTable } from "../../../model/schema";
import { ifKnown } from "../../../model/unknown";
import { flagOption } from "../../../model/values";
import { parameterName, printAccess } from "../../../source/edits/print";
import { declaredColumns } from "../schema/declared-columns";
import { lowerFirst, type ScaffoldContext } from "./context";
import type { NewFile } from "./new-file";
import { parentsOf, type Parent } from "./parents";
import { typeAt } from "./repository";
import { sampleOf } from "./samples";

export interface Row {
  entity: Entity;
  variable: string;
  values: [path: string, code: string][];
  /** The columns that are read back just as they were saved. */
  stable: string[];
  parents: { path: string; row: Row }[];
  /** The required properties for which no value is known. */
  missing: string[];
}

/** Reads a path of a saved row, through embeddeds that its type may call optional. */
export function read(file: NewFile, row: Row, path: string): string {
  const property = row.entity.properties.find((each) => each.path === path);
  const steps = path.split(".").map((name, index) => {
    const sure = property?.embeddedIn[index]?.member.optional || property?.member.optional ? "!" : "";
    return printAccess(file, [name]) + sure;
  });
  return row.variable + steps.join("");
}

function isLazy({ options, member }: Property): boolean {
  return flagOption(options, "lazy") === true || member.reflected === "Promise";
}

function isUnique({ name }: ImpliedColumn, table: ImpliedTable): boolean {
  const keys = [table.primaryKey, ...table.uniques, ...table.indexes.filter(({ unique }) => unique)];
  return keys.some((key) => ifKnown(key?.columns)?.includes(name as string));
}

function isFilledUnasked({ role, generation, options }: ColumnProperty): boolean {
  const isInserted = flagOption(options, "insert", true) !== false && !options.entries.has("asExpression");
  // TypeORM declares the level of a tree, but never sets it.
  return (role !== "regular" && role !== "tree-level") || generation !== undefined || !isInserted;
}

/** The entity's own row comes last. */
export function rowsFor(subject: Entity, file: NewFile, context: ScaffoldContext): Row[] {
  const rows: Row[] = [];
  const spent = new Set<string>();
  const tableOf = (entity: Entity): ImpliedTable => context.unit.tablesOf(context.rootOf(entity))[0]!;

  function parentRow({ relation, target, isExclusive }: Parent, child: Row, trail: Entity[]): Row | undefined {
    const isTarget = ({ ref }: Entity): boolean => refKey(ref) === refKey(target!.ref);
    if (!target || target.kind === "view" || trail.some(isTarget)) return undefined;
    const use = ({ variable }: Row): string =>
      `${refKey(context.rootOf(child.entity).ref)} ${relation?.path} ${variable}`;
    // Sharing a parent keeps keys that have a column in common, such as a tenant's, in agreement.
    const isFree = (row: Row): boolean =>
      !(relation && child.parents.some((parent) => parent.row === row)) && !(isExclusive && spent.has(use(row)));
    const row =
      rows.find((each) => isTarget(each.entity) && isFree(each)) ?? add(target, relation?.name ?? target.name, trail);
    spent.add(use(row));
    return row;
  }

  function addParents(row: Row, trail: Entity[]): void {
    for (const parent of parentsOf(row.entity, context)) {
      const { relation, copies } = parent;
      const saved = parentRow(parent, row, trail);
      if (!saved) {
        row.missing.push(...(relation ? [relation.path] : []), ...copies.map(([own]) => own));
        continue;
      }
      for (const [own, referenced] of copies) row.values.push([own, read(file, saved, referenced)]);
      if (!relation) continue;
      // `create` takes a lazy relation's entity, and would make an empty one of a promise.
      row.values.push([relation.path, saved.variable + (isLazy(relation) ? " as never" : "")]);
      row.parents.push({ path: relation.path, row: saved });
    }
  }

  function addColumns(row: Row): void {
    const { entity } = row;
    const table = tableOf(entity);
    const { columns, discriminator } = declaredColumns(context, context.rootOf(entity));
    const serial = rows.filter((other) => tableOf(other.entity) === table).length + 1;
    for (const property of columnsOf(entity)) {
      const { path, options } = property;
      const isSettled = row.missing.includes(path) || row.values.some(([other]) => other === path);
      if (isSettled || isFilledUnasked(property) || path === discriminator?.path) continue;
      const column = table.columns.find(({ origin }) => origin?.role === "column" && origin.property?.path === path);
      const type = ifKnown(columns.find((each) => each.path === path)?.type);
      const unique = !!column && isUnique(column, table);
      const hasDefault = column?.default !== undefined && !unique;
      if (flagOption(options, "nullable") === true || hasDefault) continue;
      const ownType = (): string => typeAt(file, file.nameOf(entity.ref, "value"), path);
      const sample =
        column && type && sampleOf({ property, column, type, isUnique: unique, serial }, ownType, file, context);
      if (!sample) row.missing.push(path);
      else row.values.push([path, sample.code]);
      if (sample && sample.survives && flagOption(options, "select", true) === true) row.stable.push(path);
    }
  }

  function add(entity: Entity, name: string, trail: Entity[]): Row {
    const engine = tableOf(entity).engine;
    if (typeof engine === "string" && !/^(innodb|ndb)/i.test(engine))
      throw new Error(`The table of ${entity.name} uses ${engine}, which cannot roll back what a test saves.`);
    const variable = trail.length === 0 ? name : file.claim(parameterName(lowerFirst(name), "parent"));
    const row: Row = { entity, variable, values: [], stable: [], parents: [], missing: [] };
    addParents(row, [...trail, entity]);
    addColumns(row);
    rows.push(row);
    return row;
  }

  add(subject, "saved", []);
  return rows;
}
