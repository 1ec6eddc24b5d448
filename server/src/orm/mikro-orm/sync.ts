/** What `schema:update` and `migration:create` make of a difference. */
import type { Column, ImpliedColumn } from "../../model/schema";
import { present } from "../../model/values";
import type { Sync } from "../sync";
import { readingOf } from "./print/reading/readers";
import { targetOf } from "./print/target";
import { migrationsTableOf, type SchemaContext } from "./schema/context";
import { isFragment } from "./schema/sql-text";

const optionNames: Record<string, string[] | undefined> = {
  type: ["columnType", "columnTypes", "type"],
  length: ["length", "columnType", "columnTypes"],
  precision: ["precision", "scale", "length", "columnType", "columnTypes"],
  default: ["defaultRaw", "default"],
  generation: ["autoincrement", "generated"],
  computed: ["generated"],
  onUpdate: ["extra"],
  enumValues: ["items"],
  enumName: ["nativeEnumName"],
  keyOnDelete: ["deleteRule"],
  keyOnUpdate: ["updateRule"],
  deferrable: ["deferMode"],
  method: ["type"],
  materialized: ["view"],
  "primary-key": [],
  "foreign-key": ["createForeignKeyConstraint"],
};

export function syncOf(context: () => SchemaContext): Sync {
  const noticesInColumn: Sync["noticesInColumn"] = (aspect, wanted, actual) => {
    if (/^(type|length|precision|nullable)$/.test(aspect) && (isGenerated(wanted) || isGenerated(actual))) return false;
    if (/^(length|precision)$/.test(aspect)) return context().dialect.equivalence.enforcesTypes;
    return aspect === "collation" ? context().isV7 : aspect !== "charset";
  };
  return {
    label: "MikroORM",
    changers: "MikroORM's `schema:update` or a migration that it creates",
    runsAtStart: () => false,
    optionsFor: (topic) => optionNames[topic] ?? [topic],
    recreatesFor(wanted, actual, aspects) {
      // It alters all else in place, and does not get that far when more than `generated` differs.
      const differsInMore = !wanted.default !== !actual.default || (wanted.comment ?? "") !== (actual.comment ?? "");
      if (differsInMore) return [];
      const isOtherIdentity = !wanted.generation === !actual.generation && (isGenerated(wanted) || isGenerated(actual));
      return aspects.filter((aspect) => aspect === "computed" || (aspect === "generation" && isOtherIdentity));
    },
    noticesInColumn,
    noticesInConstraint: (of, aspect) =>
      of !== "exclusion" && (context().isV7 || (aspect !== "where" && aspect !== "method")),
    dropsUndeclared: (of) => of !== "foreign-key" || context().platform.id !== "sqlite",
    onOtherName: (of, actual) =>
      of === "index" && !("unique" in actual && actual.unique) ? "renames it" : "rebuilds it",
    readsBack(constraint, table, live) {
      if ("columns" in constraint) return true;
      const target = targetOf({ dialect: context().dialect.id, live }, context());
      const { checks, unseenChecks, enums } = readingOf(table, target);
      // Version 6 takes such a check for part of its column, and can declare it only on one of `text`.
      const column = table.columns.find(({ name }) => enums.get(name)?.check === (constraint.name ?? ""));
      if (column && column.type !== "text" && !context().isV7) return false;
      // From SQLite it may read a check under a name of its own.
      const seen = checks.find(({ expression }) => expression === constraint.expression);
      return !unseenChecks.includes(constraint) && (!seen || seen.name === (constraint.name ?? seen.name));
    },
    seesRename: ({ column, actual, aspects, twins }) =>
      twins === 1 && !aspects.some((aspect) => noticesInColumn(aspect, column, actual)),
    insertsDefaults({ origin }) {
      const { member, options } = origin?.property ?? {};
      if (!member || !options) return false;
      const given = origin?.role === "column" ? present(options.entries.get("default")) : undefined;
      const isAssigned = context().isV7 && given !== undefined && !isFragment(given);
      return isAssigned || present(member.initial) !== undefined || options.entries.has("onCreate");
    },
    // It selects `*` unless it has a reason to list the columns.
    loadsByName: () => false,
    isBookkeeping: (table) => table === migrationsTableOf(context()) || table === "spatial_ref_sys",
  };
}

/** Whether MikroORM's `generated` says anything of it. */
function isGenerated({ computed, generation }: ImpliedColumn | Column): boolean {
  return computed !== undefined || (typeof generation === "string" && generation !== "increment");
}
