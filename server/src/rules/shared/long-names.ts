/** Names in an implied schema that the database cuts short or refuses. */
import type { Entity } from "../../model/entity";
import type { ImpliedTable, Origin } from "../../model/schema";
import type { Maybe } from "../../model/unknown";
import type { Changes } from "../../orm/spelling";
import { nameLimits, sizeOf, type NameLimit } from "../../orm/name-limits";
import type { UnitModel } from "../../orm/unit-model";
import { offer, type RuleFinding } from "../rule";
import { rewrite } from "./rewrite";

interface Named {
  what: "table" | "column" | "index" | "constraint";
  name?: Maybe<string>;
  origin?: Origin;
}

/** `checked` narrows a table to the parts whose names matter to the ORM. */
export function tooLongNames(
  entity: Entity,
  unit: UnitModel,
  checked: (table: ImpliedTable, limit: NameLimit) => ImpliedTable = (table) => table,
): RuleFinding[] {
  const limit = unit.info.dialect && nameLimits[unit.info.dialect];
  if (!limit) return [];
  const tables = unit
    .tablesOf(entity)
    .filter(({ managed }) => managed === true)
    .map((table) => checked(table, limit));
  return tables.flatMap((table) =>
    namesIn(table).flatMap((named) => {
      const { name, origin } = named;
      const isTooLong = typeof name === "string" && origin && sizeOf(name, limit) > limit.most;
      return isTooLong ? [finding(named, name, table, limit, unit)] : [];
    }),
  );
}

function namesIn(table: ImpliedTable): Named[] {
  const as =
    (what: Named["what"]) =>
    ({ name, origin }: Omit<Named, "what">): Named => ({ what, name, origin });
  return [
    as("table")(table),
    ...(table.kind === "table" ? table.columns.map(as("column")) : []),
    ...table.indexes.filter(({ managed }) => managed === undefined).map(as("index")),
    ...[...table.uniques, ...table.foreignKeys, ...table.checks, ...table.exclusions].map(as("constraint")),
  ];
}

function cut(name: string, limit: NameLimit): string {
  const letters = [...name].slice(0, limit.most);
  while (sizeOf(letters.join(""), limit) > limit.most) letters.pop();
  return letters.join("");
}

function finding(named: Named, name: string, table: ImpliedTable, limit: NameLimit, unit: UnitModel): RuleFinding {
  const origin = named.origin!;
  const short = cut(name, limit);
  const namesakes = namesIn(table).filter(
    (other) => other.what === named.what && typeof other.name === "string" && cut(other.name, limit) === short,
  );
  const outcome = limit.cuts
    ? `${limit.database} cuts it to ${limit.most}, so the migration never settles.`
    : `${limit.database} refuses more than ${limit.most}.`;
  const [embedding] = named.what === "column" ? (origin.property?.embeddedIn ?? []) : [];
  // An embeddable's column is too long only behind this prefix, and other entities may use it.
  const changes = namesakes.length === 1 && !embedding ? renaming(named, name, short, unit) : undefined;
  return {
    severity: limit.cuts ? "warning" : "error",
    message: `The ${named.what} name \`${name}\` has ${sizeOf(name, limit)} ${limit.of}. ${outcome}`,
    at: embedding?.member.nameAt ?? origin.at,
    subject: name,
    fixes: offer(`Cut the name to ${limit.most} ${limit.of}`, changes),
  };
}

function renaming({ what, origin }: Named, from: string, to: string, { spelling }: UnitModel): Changes {
  const { role, entity, property, constraint, join } = origin!;
  const names = { from, to, sameName: (a: string, b: string) => a === b };
  if (what === "table") return role === "entity" ? spelling.renameTable(entity, names) : undefined;
  if (what === "column") return property && spelling.renameColumn(property, join, names);
  if (constraint) return constraint.name && rewrite(constraint.decorator, constraint.name, to);
  const written = property?.kind === "relation" ? property.join : undefined;
  const given = Array.isArray(written?.columns) ? written.columns[0]?.constraintName : undefined;
  return written && given && rewrite(written.decorator, given, to);
}
