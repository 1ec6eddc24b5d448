/** From what the user opened to a connection and its rows. */
import type { QualifiedName } from "../../db/ddl";
import { liveTableOf } from "../../diff/differences";
import type { Table } from "../../model/schema";
import type { RowSet } from "../../protocol/rows";
import { walk, type Selection } from "../../rows/select";
import type { Mapping } from "../../rows/sheet";
import { createSheets } from "../../rows/sheets";
import type { DatabaseAccess, Databases } from "../connections/database-access";
import type { Engine } from "../engine";
import { chosenEntity, type EntityChoice } from "../entity-choice";

export type Source = { connection: string } & ({ table: QualifiedName } | { entity: EntityChoice });

export interface Opened {
  connection: string;
  access: DatabaseAccess;
  selection: Selection;
}

export function openSet(engine: Engine, databases: Databases, set: RowSet<Source>): Opened {
  const { source } = set;
  const mapping = "entity" in source ? mappingNamed(engine, source.entity) : undefined;
  const { connection } = source;
  const access = databases.access(connection);
  const { live, label } = access;
  const units = "entity" in source ? [source.entity.unit] : access.units;

  function mappingOf(table: Table): Mapping | undefined {
    for (const { unit, mappingsOf } of units.map(engine.contextOf)) {
      const origin = mappingsOf(table).find((implied) => implied.origin?.role === "entity")?.origin;
      if (origin) return { unit, entity: origin.entity };
    }
    return undefined;
  }

  function tableOf({ unit, entity }: Mapping): Table | undefined {
    const [implied] = unit.tablesOf(unit.rootOf(entity));
    return implied && liveTableOf(implied, live);
  }

  if (mapping?.unit.tablesOf(mapping.unit.rootOf(mapping.entity)).length === 0)
    throw new Error(`${mapping.entity.name} has no table or view: only the application can run its query.`);
  const table = "entity" in source ? tableOf(mapping!) : live.table(source.table.name, source.table.schema);
  if (!table) {
    const which = "entity" in source ? `that ${source.entity.name} is known to map` : `named ${source.table.name}`;
    throw new Error(`${label} has no table ${which}.`);
  }
  return { connection, access, selection: walk(createSheets(live, mappingOf, tableOf).of(table, mapping), set) };
}

function mappingNamed({ units }: Engine, { unit: id, file, name }: EntityChoice): Mapping {
  const unit = units.all().some((each) => each.id === id) ? units.modelOf(id) : undefined;
  const entity = unit && chosenEntity(unit, { file, name });
  if (!unit || !entity) throw new Error(`The entity ${name} no longer exists.`);
  return { unit, entity };
}
