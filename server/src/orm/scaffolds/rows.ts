/** The rows that a test saves: one of an entity, after those that it cannot do without. */
import type { Entity, RelationProperty } from "../../model/entity";
import { refKey } from "../../model/facts";
import type { ImpliedTable } from "../../model/schema";
import { parameterName, printAccess } from "../../source/edits/print";
import { lowerFirst } from "../code-names";
import { mainTable } from "../entities";
import type { Scaffolding } from "./context";
import type { NewFile } from "./new-file";
import { typeAt } from "./repository";
import { sampleOf, type Slot } from "./samples";

/** What an ORM must be given to save an entity. */
export interface Needs {
  parentsOf(entity: Entity): Parent[];
  /** The required properties that nothing fills. */
  valuesOf(entity: Entity, table: ImpliedTable): NeededValue[];
  /** Spells the type of its rows, and imports it. */
  typeOf(entity: Entity): string;
}

export interface NeededValue {
  path: string;
  /** Undefined where the column is not known. */
  slot?: Omit<Slot, "serial">;
}

export interface Parent {
  /** Undefined for a foreign key without a relation. */
  relation?: RelationProperty;
  /** Undefined when it is unknown. */
  target?: Entity;
  /** The entity's own properties that hold the key, each with the target's that it copies. */
  copies: [own: string, referenced: string][];
  /** Whether no two rows can have the same parent. */
  isExclusive: boolean;
  /** Set where the type of the property does not take the row as it is. */
  needsCast?: boolean;
}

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

/** The entity's own row comes last. */
export function rowsFor(subject: Entity, file: NewFile, context: Scaffolding, needs: Needs): Row[] {
  const rows: Row[] = [];
  const spent = new Set<string>();
  const tableOf = (entity: Entity): ImpliedTable => mainTable(entity, context.unit)!;

  function parentRow({ relation, target, isExclusive }: Parent, child: Row, trail: Entity[]): Row | undefined {
    const isTarget = ({ ref }: Entity): boolean => refKey(ref) === refKey(target!.ref);
    if (!target || target.kind === "view" || trail.some(isTarget)) return undefined;
    const use = ({ variable }: Row): string =>
      `${refKey(context.unit.rootOf(child.entity).ref)} ${relation?.path} ${variable}`;
    // Sharing a parent keeps keys that have a column in common, such as a tenant's, in agreement.
    const isFree = (row: Row): boolean =>
      !(relation && child.parents.some((parent) => parent.row === row)) && !(isExclusive && spent.has(use(row)));
    const row =
      rows.find((each) => isTarget(each.entity) && isFree(each)) ?? add(target, relation?.name ?? target.name, trail);
    spent.add(use(row));
    return row;
  }

  function addParents(row: Row, trail: Entity[]): void {
    for (const parent of needs.parentsOf(row.entity)) {
      const { relation, copies, needsCast } = parent;
      const saved = parentRow(parent, row, trail);
      if (!saved) {
        row.missing.push(...(relation ? [relation.path] : []), ...copies.map(([own]) => own));
        continue;
      }
      for (const [own, referenced] of copies) row.values.push([own, read(file, saved, referenced)]);
      if (!relation) continue;
      row.values.push([relation.path, saved.variable + (needsCast ? " as never" : "")]);
      row.parents.push({ path: relation.path, row: saved });
    }
  }

  function addColumns(row: Row): void {
    const { entity } = row;
    const table = tableOf(entity);
    const serial = rows.filter((other) => tableOf(other.entity) === table).length + 1;
    for (const { path, slot } of needs.valuesOf(entity, table)) {
      if (row.missing.includes(path) || row.values.some(([other]) => other === path)) continue;
      const ownType = (): string => typeAt(file, needs.typeOf(entity), path);
      const sample = slot && sampleOf({ serial, ...slot }, ownType, file, context);
      if (!sample) row.missing.push(path);
      else row.values.push([path, sample.code]);
      if (sample?.survives && slot!.isSelected) row.stable.push(path);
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
