/** Which entities map each live table, and whether they agree with it. */
import { ownDifferences } from "../assist/sync-state";
import { liveTableOf } from "../diff/differences";
import type { Entity } from "../model/entity";
import type { Table } from "../model/schema";
import type { RuleContext } from "../rules/rule";
import type { MappedTable } from "./api";
import type { Engine } from "./engine";
import type { EntityChoice } from "./entity-choice";

interface Claim extends Omit<MappedTable, "entities"> {
  entity: Omit<EntityChoice, "unit">;
}

export function mappedTables({ contextOf }: Engine, units: string[]): MappedTable[] {
  const tables = new Map<string, MappedTable>();
  for (const unit of units) {
    for (const { table, entity, isLink, differences } of contextOf(unit).survey(claimsOf)) {
      const mapped = tables.get(keyOf(table)) ?? { table, entities: [], isLink, differences };
      tables.set(keyOf(table), mapped);
      // The entity whose own table it is comes before one that only links through it.
      mapped.entities[mapped.isLink && !isLink ? "unshift" : "push"]({ unit, ...entity });
      mapped.isLink &&= isLink;
      // Entities that share a table mostly share its differences too.
      mapped.differences = Math.max(mapped.differences, differences);
    }
  }
  return [...tables.values()];
}

/** Counts the differences that the entity's code lens counts. */
function claimsOf(entity: Entity, context: RuleContext): Claim[] {
  const { unit, database } = context;
  if (!database) return [];
  const root = unit.rootOf(entity);
  const differences = entity.decorator.condition ? [] : ownDifferences({ entity, ...context });
  const tables = unit.tablesOf(root).slice(0, entity.kind === "child" ? 1 : undefined);
  return tables.flatMap((implied, index) => {
    const live = liveTableOf(implied, database);
    if (!live) return [];
    const own = differences.filter((difference) => "live" in difference && keyOf(difference.live) === keyOf(live));
    const table = { schema: live.schema, name: live.name };
    return [
      { table, entity: { file: entity.nameAt.file, name: entity.name }, isLink: index > 0, differences: own.length },
    ];
  });
}

function keyOf({ schema, name }: Pick<Table, "schema" | "name">): string {
  return `${schema}\0${name}`;
}
