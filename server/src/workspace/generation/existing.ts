/** What the project maps already, in the generator's terms. */
import { liveTableOf } from "../../diff/differences";
import type { LiveDatabase } from "../../diff/live";
import type { ExistingEntity } from "../../model/draft";
import type { Entity } from "../../model/entity";
import { isWithin } from "../../model/paths";
import type { ImpliedTable, Table } from "../../model/schema";
import { ifKnown } from "../../model/unknown";
import { textOption } from "../../model/values";
import { allEntities } from "../../orm/entities";
import type { Scope } from "../../rules/database/adopt/scope";
import { exportedName } from "../../source/edits/modules";
import type { Engine } from "../engine";
import type { Target } from "./target";

export interface Mapping {
  entity: Entity;
  /** Undefined for a child entity, and where the table is missing or not known. */
  table?: Table;
  implied?: ImpliedTable;
}

export interface Existing {
  /** Those in the folder first, so that one of them speaks for a table that is mapped twice. */
  mappings: Mapping[];
  /** The class or relation behind each table that is mapped. */
  mappedBy: Map<Table, string>;
  /** One without a table here is listed too, so that no new class takes its name. */
  entities: ExistingEntity[];
  /** Link tables, and those of entities that cannot be imported as a class. */
  otherTables: Table[];
}

export function existingIn(folder: string, target: Target, { files }: Engine): Existing {
  const { unit } = target.context();
  const { database } = target;
  const isHere = ({ ref }: Entity): number => Number(isWithin(folder, ref.file));
  const all = allEntities(unit);
  const mappedBy = new Map<Table, string>();
  const mappings = all
    .sort((a, b) => isHere(b) - isHere(a))
    .map((entity): Mapping => {
      const [implied] = unit.tablesOf(entity);
      for (const each of unit.tablesOf(entity)) {
        const live = liveTableOf(each, database);
        const relation = each === implied ? undefined : each.origin?.property?.path;
        if (live && !mappedBy.has(live)) mappedBy.set(live, relation ? `${entity.name}.${relation}` : entity.name);
      }
      const view = implied ? undefined : viewReadBy(entity, database);
      if (view && !mappedBy.has(view)) mappedBy.set(view, entity.name);
      return { entity, implied, table: implied ? liveTableOf(implied, database) : view };
    });

  const linkable = new Set<Table | undefined>();
  const entities = mappings.map(({ entity, table, implied }): ExistingEntity => {
    const exportedAs = unit.classFact(entity.ref) && exportedName(entity.ref, files.text);
    const own = exportedAs === undefined ? undefined : table;
    linkable.add(own);
    return {
      table: { schema: own?.schema, name: own?.name ?? "" },
      className: entity.ref.name === "default" ? entity.name : entity.ref.name,
      file: entity.ref.file,
      exportedAs: exportedAs ?? entity.name,
      members: entity.members.map(({ name }) => name),
      columns: (implied?.columns ?? []).flatMap(({ name, origin }) =>
        typeof name === "string" && origin?.property?.kind === "column" ? { name, property: origin.property.path } : [],
      ),
    };
  });
  return { mappings, mappedBy, entities, otherTables: [...mappedBy.keys()].filter((table) => !linkable.has(table)) };
}

/** An entity that is only a query implies no table, but may name the view that it reads. */
function viewReadBy({ kind, tableName, options }: Entity, database: LiveDatabase): Table | undefined {
  const name = kind === "view" ? ifKnown(tableName?.value) : undefined;
  const table = name === undefined ? undefined : database.table(name, ifKnown(textOption(options, "schema")));
  return table?.kind === "view" ? table : undefined;
}

/** An entity that has a table, as its code is now. */
export function scopeFor({ entity: { ref }, table }: Mapping, target: Target): Scope {
  const context = target.context();
  const { unit } = context;
  const entity = unit.entity(ref)!;
  const implied = unit.tablesOf(entity)[0]!;
  return { ...context, database: target.database, adopter: unit.adopter, entity, implied, live: table! };
}
