import { knownPartOf } from "../db/ddl-known";
import { createScript } from "../db/ddl-script";
import { dialectById, dialects } from "../db/dialects";
import type { ImpliedTable, Omission } from "../model/schema";
import { isUnknown } from "../model/unknown";
import type { UnitModel } from "../orm/unit-model";

export interface UnitDdl {
  /** In the order to run them, without closing semicolons. */
  statements: string[];
  omissions: Omission[];
}

/** The SQL that creates a unit's implied schema in an empty database. Throws a readable error without a dialect. */
export function ddlOf(unit: UnitModel): UnitDdl {
  const { name, dialect } = unit.info;
  const ddl = dialect && dialectById(dialect)?.ddl;
  if (!ddl) {
    const choices = dialects.map(({ id }) => id).join(", ");
    throw new Error(`The unit "${name}" has no dialect. Name one with --dialect or in entity-lens.json: ${choices}.`);
  }
  const entities = unit.entityRefs().flatMap((ref) => unit.entity(ref) ?? []);
  const known = knownPartOf(firstOfEachName(entities.flatMap((entity) => unit.tablesOf(entity))));
  const { extensions, tables, rows, omissions } = unit.supportFor(known.tables, ddl);
  return {
    statements: [...createScript(ddl, { tables: [...known.tables, ...tables], extensions }), ...rows],
    omissions: [...known.omissions, ...omissions],
  };
}

/** Several mappings may share a table, as when an entity maps a link table. The entity's own then defines it. */
function firstOfEachName(tables: ImpliedTable[]): ImpliedTable[] {
  const rank = ({ managed, origin }: ImpliedTable): number =>
    managed === false ? 2 : origin?.role === "entity" ? 0 : 1;
  const chosen = new Map<unknown, ImpliedTable>();
  for (const table of tables) {
    const key = isUnknown(table.name) || isUnknown(table.schema) ? table : JSON.stringify([table.schema, table.name]);
    const first = chosen.get(key);
    if (!first || rank(table) < rank(first)) chosen.set(key, table);
  }
  return [...chosen.values()];
}
