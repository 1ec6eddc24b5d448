import type { DifferenceOf, TableAspect } from "../../diff/difference";
import type { ImpliedTable, Table } from "../../model/schema";
import { ifKnown } from "../../model/unknown";
import type { Rule, RuleContext, RuleFinding } from "../rule";
import { columnFindings } from "./column-findings";
import { constraintsToReport, constraintFinding, isOnlyUndeclaredOrRenamed } from "./constraint-findings";
import { differencesOf } from "./live-names";
import { code, fixesFor, hint, optionAt, outcome, warning } from "./outcome";

export const dbDefinitionDiffers: Rule = {
  id: "db-definition-differs",
  summary: "A table, column, key, index or check is defined otherwise in the database.",
  page: {
    explanation: `Any other difference in a table, view or column, or in a key, index or check that an entity declares.

| Severity | Case |
| --- | --- |
| error | The entity allows null or an enum value that the database refuses |
| error | The entity counts on a default or an auto-increment that a required column lacks |
| error | The entity writes to a column that the database computes |
| error | The entity has a delete or update rule, and the database refuses instead |
| warning | The column may load as null, or with an enum value that the entity lacks |
| warning | The database has another default, fewer digits, the other sign, or another expression or view query |
| warning | A primary key, unique key, foreign key or check is missing, or is on other columns or another table |
| warning | The database deletes or detaches rows where the entity does not say so |
| hint | A plain index is missing; a comment, collation or enum name differs; a default is only in the database |
| hint | On SQLite, a size, a default, or a type that takes the same values |
| hint | A default differs that the ORM's inserts do not rely on |
| hint | A relation is nullable only by default, and its column is required |

The indexes that an ORM gives link tables and discriminators by itself are not reported when missing, though
\`entity-lens diff\` adds them. Nothing is reported that MikroORM's \`ignoreSchemaChanges\`, \`skipTables\` or
\`skipColumns\` covers.

Fix: adopt the database's definition.`,
    wrong: `import { Column, Entity, PrimaryGeneratedColumn } from "typeorm";

@Entity()
export class Dog {
  @PrimaryGeneratedColumn() id!: number;
  @Column({ type: "varchar", nullable: true }) name!: string | null;
}`,
    right: `import { Column, Entity, PrimaryGeneratedColumn } from "typeorm";

@Entity()
export class Dog {
  @PrimaryGeneratedColumn() id!: number;
  @Column() name!: string;
}`,
    given: { sql: "CREATE TABLE dog (id integer PRIMARY KEY AUTOINCREMENT NOT NULL, name varchar NOT NULL);" },
  },
  check: (entity, context) => [
    ...differencesOf("table-differs", entity, context).flatMap((difference) =>
      difference.aspects.flatMap((aspect) => tableFinding(difference, aspect, context)),
    ),
    ...columnFindings(entity, context, { recreating: false }),
    ...constraintsToReport(entity, context)
      .filter((difference) => !isOnlyUndeclaredOrRenamed(difference))
      .map((difference) => constraintFinding(difference, context)),
  ],
};

function kindOf({ kind, materialized }: Table | ImpliedTable): string {
  return materialized === true ? "materialized view" : kind;
}

function tableFinding(
  difference: DifferenceOf<"table-differs">,
  aspect: TableAspect,
  context: RuleContext,
): RuleFinding[] {
  const { implied, live } = difference;
  const { origin } = implied;
  if (!origin) return [];
  const { entity } = origin;
  const there = `${code(live.name)} in ${context.database!.label}`;
  const comment = (text: string | undefined): string => (text ? `the comment ${code(text)}` : "no comment");
  const cases = {
    kind: {
      fact: `\`${entity.name}\` maps a ${kindOf(implied)}, but ${there} is a ${kindOf(live)}.`,
      effect: hint(live.kind === "view" ? "Loading works, but the view may refuse writes." : "Loading works."),
      options: ["materialized"],
      mending: undefined,
    },
    definition: {
      fact: `\`${entity.name}\` has the query ${code(ifKnown(implied.definition) ?? "")}, but ${there} has ${code(live.definition ?? "")}.`,
      effect: warning("Rows come from the database's query."),
      options: ["expression"],
      // The ORM compares with the query that it has on record, which need not be the view's.
      mending: undefined,
    },
    comment: {
      fact: `\`${entity.name}\` has ${comment(ifKnown(implied.comment))}, but ${there} has ${comment(live.comment)}.`,
      effect: hint("Queries are not affected."),
      options: ["comment"],
      mending: hint("changes it"),
    },
  };
  const { fact, effect, options, mending } = cases[aspect];
  const { severity, text } = outcome(implied, effect, mending, context);
  const at = origin.role === "entity" ? (optionAt(entity, ...options) ?? entity.decorator.nameAt) : origin.at;
  const fixes = fixesFor([{ ...difference, aspects: [aspect] }], context);
  return [{ severity, message: `${fact} ${text}`, at, subject: aspect, fixes }];
}
