/** What no entity can tell MikroORM to leave alone, and so belongs in its configuration. */
import type { PrintedEntities } from "../../../model/draft";
import type { Table } from "../../../model/schema";
import { primitiveOf } from "../../../model/values";
import { quote } from "../../print/code";
import { migrationsTableOf, setting } from "../schema/context";
import type { Plan } from "./plan";
import type { Target } from "./target";

type Settings = NonNullable<PrintedEntities["settings"]>;

const group = "schemaGenerator";

/** `skipped` are the tables and views that get no entity, and that MikroORM would therefore drop. */
export function settingsFor(plans: Plan[], skipped: Table[], target: Target): Settings {
  const leftAlone = plans
    .filter(({ entity, unsynchronized }) => unsynchronized !== undefined || entity.table.kind === "view")
    .map(({ entity }) => entity.table);
  const ofKind = (kind: Table["kind"]): Table[] => [...leftAlone, ...skipped].filter((each) => each.kind === kind);
  const own = migrationsTableOf(target);
  const tables = ofKind("table").filter(({ name }) => name !== own);
  const lists = list("skipTables", tables, "change or drop these tables", target);
  if (!target.isV7) return lists;
  const { wordings = [], unmapped = [] } = target.live;
  const hasTriggers = wordings.some(({ attached }) => attached.some(({ kind }) => kind === "trigger"));
  return [
    ...lists,
    ...list("skipViews", ofKind("view"), "drop these views", target),
    ...flag("ignoreTriggers", hasTriggers || unmapped.includes("triggers"), "triggers", target),
    ...flag("ignoreRoutines", unmapped.includes("routines"), "functions and procedures", target),
    ...flag("ignorePolicies", unmapped.includes("policies"), "row level security", target),
  ];
}

function list(name: string, tables: Table[], harm: string, target: Target): Settings {
  const given = setting(target, group, name);
  const listed = new Set(given?.kind === "array" ? given.items.map(primitiveOf) : []);
  const value = [...new Set(tables.map((table) => table.name))].filter((each) => !listed.has(each));
  const names = value.map((each) => quote(each)).join(", ");
  const advice = `Add ${names} to ${group}.${name} in MikroORM's configuration, or its next migration will ${harm}.`;
  return value.length > 0 ? [{ group, name, value, advice }] : [];
}

function flag(name: string, isNeeded: boolean, what: string, target: Target): Settings {
  if (!isNeeded || primitiveOf(setting(target, group, name)) === true) return [];
  const advice = `Set ${group}.${name} in MikroORM's configuration, or its next migration will drop the database's ${what}.`;
  return [{ group, name, value: true, advice }];
}
