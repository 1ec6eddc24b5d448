import type { ImpliedTable, Origin } from "../../../model/schema";
import type { Maybe } from "../../../model/unknown";
import type { Changes } from "../../../orm/spelling";
import { nameLimits, type NameLimit } from "../../../orm/typeorm/limits";
import type { UnitModel } from "../../../orm/unit-model";
import { offer, type Rule, type RuleFinding } from "../../rule";
import { rewrite } from "./rewrite";

const example = (name: string): string => `import { Column, Entity, PrimaryGeneratedColumn } from "typeorm";

@Entity()
export class Dog {
  @PrimaryGeneratedColumn() id!: number;

  @Column({ name: "${name}" })
  walks!: number;
}
`;

interface Named {
  what: "table" | "column" | "index" | "constraint";
  name?: Maybe<string>;
  origin?: Origin;
}

export const identifierTooLong: Rule = {
  id: "identifier-too-long",
  summary: "A table, column, index or constraint name is longer than the database allows.",
  orm: "typeorm",
  page: {
    explanation:
      "MySQL and MariaDB refuse a name of more than 64 characters, which is an error. PostgreSQL cuts a name at 63 " +
      "bytes without a word. TypeORM then never finds what it created, so the migration never settles, which is a " +
      "warning. Names that TypeORM puts together count too, such as those of embedded and link columns.\n\n" +
      "The fix writes the name cut to the limit, which in PostgreSQL is the one that the database already has.",
    wrong: example("number_of_walks_taken_since_the_last_visit_to_the_veterinary_surgeon"),
    right: example("walks_since_last_visit"),
    given: { dialect: "postgres" },
  },
  check(entity, { unit }) {
    const limit = unit.info.dialect && nameLimits[unit.info.dialect];
    if (!limit) return [];
    const tables = unit.tablesOf(entity).filter(({ managed }) => managed === true);
    return tables.flatMap((table) =>
      namesIn(table, limit).flatMap((named) => {
        const { name, origin } = named;
        const isTooLong = typeof name === "string" && origin && sizeOf(name, limit) > limit.most;
        return isTooLong ? [finding(named, name, table, limit, unit)] : [];
      }),
    );
  },
};

function namesIn(table: ImpliedTable, limit: NameLimit): Named[] {
  const as =
    (what: Named["what"]) =>
    ({ name, origin }: Omit<Named, "what">): Named => ({ what, name, origin });
  // TypeORM finds a unique constraint on one column by that column, so a name that is cut does no harm.
  const uniques = table.uniques.filter(({ columns }) => !limit.cuts || (Array.isArray(columns) && columns.length > 1));
  return [
    as("table")(table),
    ...(table.kind === "table" ? table.columns.map(as("column")) : []),
    ...table.indexes.filter(({ managed }) => managed === undefined).map(as("index")),
    ...[...uniques, ...table.foreignKeys, ...table.checks, ...table.exclusions].map(as("constraint")),
  ];
}

function sizeOf(name: string, { of }: NameLimit): number {
  return of === "bytes" ? Buffer.byteLength(name) : name.length;
}

function cut(name: string, limit: NameLimit): string {
  const letters = [...name].slice(0, limit.most);
  while (sizeOf(letters.join(""), limit) > limit.most) letters.pop();
  return letters.join("");
}

function finding(named: Named, name: string, table: ImpliedTable, limit: NameLimit, unit: UnitModel): RuleFinding {
  const origin = named.origin!;
  const short = cut(name, limit);
  const namesakes = namesIn(table, limit).filter(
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
