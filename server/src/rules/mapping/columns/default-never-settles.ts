import type { Expression } from "../../../model/change";
import type { ColumnProperty } from "../../../model/entity";
import type { Value } from "../../../model/facts";
import type { UnitInfo } from "../../../model/unit";
import { ifKnown } from "../../../model/unknown";
import { numberOption, textOf, type Json, placeOfOption } from "../../../model/values";
import { dataExpression, replaceDefault, sql } from "../../../orm/typeorm/columns/changes";
import { isDecimal } from "../../../model/schema";
import { loadedAs } from "../../../orm/typeorm/columns/loaded-values";
import { driverFor } from "../../../orm/typeorm/drivers/drivers";
import { mayBeSet } from "../../../orm/options";
import type { UnitModel } from "../../../orm/unit-model";
import { label, offer, type Rule, type RuleFinding } from "../../rule";
import { acceptedType, givenOption, isManaged, isMysqlFamily, storedColumns } from "./column-facts";
import { dogWith } from "./example";

interface Drift {
  cause: string;
  cure?: { title: string; value: Expression };
}

export const defaultNeverSettles: Rule = {
  id: "default-never-settles",
  summary: "A default is spelt so that every generated migration sets it again.",
  orm: "typeorm",
  page: {
    explanation:
      "TypeORM compares a default with the database's as text, so one that the database spells differently is " +
      "changed again by every sync and every generated migration. On PostgreSQL that is JSON given as a string, SQL " +
      "with a `::` cast or text that looks like one, and a positive fraction on a `numeric` column. On MySQL it is a decimal string with other " +
      "digits than the column's scale.\n\nEntities with `synchronize: false` are exempt. The fix writes the same " +
      "value in the spelling that settles.",
    wrong: dogWith('@Column("jsonb", { default: "{}" })\ntraits!: object;'),
    right: dogWith('@Column("jsonb", { default: {} })\ntraits!: object;'),
    given: { dialect: "postgres" },
  },
  check(entity, { unit }) {
    if (unit.info.dialect !== "postgres" && !isMysqlFamily(unit.info)) return [];
    return storedColumns(entity).flatMap((column): RuleFinding[] => {
      const given = givenOption(column, "default");
      const type = given && column.generation === undefined ? acceptedType(column, unit.info) : undefined;
      const drift = given && type ? driftOf(column, type, given, unit) : undefined;
      if (!drift || !isManaged(entity, unit)) return [];
      return [
        {
          severity: "warning",
          message: `The default of ${label(column)} ${drift.cause}. Every generated migration sets it again.`,
          at: placeOfOption(column, "default"),
          fixes: drift.cure ? offer(drift.cure.title, replaceDefault(column, drift.cure.value)) : [],
        },
      ];
    });
  },
};

function driftOf(column: ColumnProperty, type: string, given: Value, unit: UnitModel): Drift | undefined {
  const isPostgres = unit.info.dialect === "postgres";
  if (given.kind === "function") return isPostgres ? cast(column, type, given.returns, unit) : undefined;
  if (given.kind !== "literal" || mayBeSet(column, "array")) return undefined;
  const { value } = given;
  if (!isPostgres) return typeof value === "string" && isDecimal(type) ? unpadded(column, value) : undefined;
  if (isDecimal(type) && /^\d+\.\d+$/.test(String(value))) {
    const cure = { title: "Write the default as SQL", value: sql(String(value)) };
    return { cause: "is quoted by TypeORM, but not by PostgreSQL", cure };
  }
  if (typeof value === "string" && /::\w/.test(value))
    return { cause: "has `::` in it, which TypeORM takes for a cast and strips from the database's default" };
  const json = typeof value === "string" && /^jsonb?$/.test(type) ? parsed(value) : undefined;
  return json && { cause: "is a string, which TypeORM compares with parsed JSON", cure: asData(json.data) };
}

function parsed(text: string): { data: Json } | undefined {
  try {
    return { data: JSON.parse(text) as Json };
  } catch {
    return undefined;
  }
}

/** TypeORM 0.3 escapes no apostrophe in data. */
function asData(data: Json): Drift["cure"] {
  if (typeof data !== "object" || data === null || JSON.stringify(data).includes("'")) return undefined;
  return { title: "Write the default as data", value: dataExpression(data) };
}

function cast(column: ColumnProperty, type: string, returned: Value, unit: UnitModel): Drift | undefined {
  const text = ifKnown(textOf(returned));
  if (!text || !/::[\w"]/.test(text) || text.includes("'now'::text")) return undefined;
  // TypeORM writes its own SQL for some clock functions.
  const context = { info: unit.info, options: unit.environment.options() };
  if (driverFor("postgres").sqlDefault(text, context) !== text) return undefined;
  return {
    cause: "has a cast, which TypeORM strips from the database's default before it compares the two",
    cure: withoutCast(column, type, text, unit.info),
  };
}

function withoutCast(column: ColumnProperty, type: string, text: string, info: UnitInfo): Drift["cure"] {
  const title = "Remove the cast";
  if (/^('\{\}'|array\[\])::[\w ."]+\[\]$/i.test(text) && mayBeSet(column, "array"))
    return { title, value: type.startsWith("json") ? sql("'{}'") : { kind: "array", items: [] } };
  const literal = /^'([^']*)'::[\w ."]+$/.exec(text)?.[1];
  if (literal === undefined || literal.includes("::") || mayBeSet(column, "array")) return undefined;
  if (/^jsonb?$/.test(type)) return asData(parsed(literal)?.data);
  // The database respells literals of the other types.
  const isText = /char|text|String/.test(type) && loadedAs(type, info.dialect) === "string";
  return isText || type.endsWith("enum") ? { title, value: literal } : undefined;
}

function unpadded({ options }: ColumnProperty, value: string): Drift | undefined {
  const [, whole, fraction = ""] = /^(-?\d+)(?:\.(\d+))?$/.exec(value) ?? [];
  const scale = numberOption(options, "scale");
  if (!whole || typeof scale !== "number" || fraction.length >= scale || !options.entries.has("precision"))
    return undefined;
  const padded = `${whole}.${fraction.padEnd(scale, "0")}`;
  return {
    cause: `is read back from the database as \`${padded}\``,
    cure: { title: `Write the default as ${padded}`, value: padded },
  };
}
