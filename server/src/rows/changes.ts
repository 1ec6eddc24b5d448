/** A change to one row: first its statements, then running exactly those. */
import { isDeepStrictEqual } from "node:util";
import type { SqlSession } from "../db/sql-session";
import type { Cell } from "../model/cells";
import type { RowChange, RowOutcome, RowStatement, RowValues } from "../protocol/rows";
import { assignmentsOf, type Assignment, type Assignments } from "./assignments";
import { matching, namer, readable } from "./conditions";
import { refusalsOf } from "./layout";
import { fieldWithRole, type Field, type Sheet } from "./sheet";
import { bind, joined, render, sql, where, type Sql } from "./sql";

export interface Plan {
  /**
   * Its row is compared here and not by the database, to which a float may differ from its own text, JSON may not be
   * comparable at all, and two spellings may be one.
   */
  check?: { statement: RowStatement; columns: string[]; expected: RowValues };
  write: RowStatement;
  /** Undefined for a value that the database chooses. */
  key: [column: string, value: Cell | undefined][];
  /** The column whose value the database reports after an insert. */
  counter?: string;
}

export function planChange(sheet: Sheet, change: RowChange): Plan | Pick<Assignments, "problems"> {
  const { action } = change;
  const refusal = refusalsOf(sheet)[action === "create" || action === "delete" ? action : "update"];
  if (refusal) throw new Error(refusal);
  const { assignments, problems } = assignmentsOf(sheet, change);
  if (problems.length > 0) return { problems };
  return action === "create" ? planInsert(sheet, assignments) : planRewrite(sheet, change, assignments);
}

function valueOf({ dialect }: Sheet, assignment: Assignment): Sql {
  if ("expression" in assignment) return assignment.expression;
  const { field, value } = assignment;
  return bind(value, field.stored?.holds === "binary-json" ? dialect.rows.binaryJson?.write : undefined);
}

function planInsert(sheet: Sheet, assignments: Assignment[]): Plan {
  const { dialect, table, key } = sheet;
  const list = (fields: Field[]): string => fields.map(({ name }) => dialect.quote(name)).join(", ");
  const values = assignments.map((assignment) => valueOf(sheet, assignment));
  const body =
    values.length === 0
      ? dialect.rows.noValues
      : sql`(${list(assignments.map(({ field }) => field))})\nVALUES (${joined(values, ", ")})`;
  const shown = key.map((field) => readable(sheet, field, namer(sheet)));
  const returning = dialect.rows.hasReturning ? `\nRETURNING ${shown.join(", ")}` : "";
  const given = new Map(assignments.flatMap((each) => ("value" in each ? [[each.field, each.value] as const] : [])));
  return {
    write: render(dialect, sql`INSERT INTO ${dialect.ddl.qualified(table)} ${body}${returning}`),
    key: key.map((field) => [field.name, given.get(field)]),
    counter: key.find(({ column }) => column.generation)?.name,
  };
}

function planRewrite(sheet: Sheet, change: Extract<RowChange, { original: unknown }>, assignments: Assignment[]): Plan {
  const { dialect, fields, title } = sheet;
  const original = new Map(change.original);
  const valuesOf = (some: Field[]): RowValues =>
    some.map(({ name }) => {
      if (!original.has(name)) throw new Error(`${title} has gained the column ${name}. Open the row again.`);
      return [name, original.get(name)!];
    });
  const named = namer(sheet);
  const table = dialect.ddl.qualified(sheet.table);
  const version = fieldWithRole(sheet, "version");
  const key = valuesOf(sheet.key);
  const found = where(matching(sheet, [...key, ...valuesOf(version ? [version] : [])], named));
  const sets = assignments.map((each) => sql`${named(each.field.name)} = ${valueOf(sheet, each)}`);
  const deletes = change.action === "delete";
  // Plain SQL does not count a version up, so what is about to be overwritten is compared as well.
  const watched = version && !deletes ? assignments.map(({ field }) => field) : fields;
  const selected = fields.map((field) => readable(sheet, field, named)).join(", ");
  const check = sql`SELECT ${selected}\nFROM ${table}${where(matching(sheet, key, named))}${dialect.rows.lock}`;
  return {
    check: {
      statement: render(dialect, check),
      columns: fields.map(({ name }) => name),
      expected: valuesOf(watched.filter(({ column }) => !column.computed)),
    },
    write: render(
      dialect,
      deletes ? sql`DELETE FROM ${table}${found}` : sql`UPDATE ${table}\nSET ${joined(sets, ",\n    ")}${found}`,
    ),
    key,
  };
}

export async function applyPlan(session: SqlSession, plan: Plan): Promise<RowOutcome> {
  const { check, write, counter } = plan;
  await session.begin();
  try {
    if (check) {
      const { sql: text, parameters } = check.statement;
      const [row, another] = (await session.run(text, { parameters })).rows;
      if (another) throw new Error("Several rows have that key, so nothing was written.");
      if (!row) return { saved: false, current: null };
      const current = new Map(check.columns.map((name, at) => [name, row[at]!]));
      const isSame = check.expected.every(([name, value]) => isDeepStrictEqual(current.get(name), value));
      if (!isSame) return { saved: false, current: [...current] };
    }
    const { affected, rows, insertedId } = await session.run(write.sql, { parameters: write.parameters });
    if (check && affected !== 1) throw new Error(`The statement matched ${affected} rows, and was rolled back.`);
    await session.commit();
    const key = plan.key.map(([name, value], at) => [
      name,
      rows[0]?.[at] ?? (name === counter ? insertedId : undefined) ?? value,
    ]);
    return { saved: true, key: key.some(([, value]) => value === undefined) ? undefined : (key as RowValues) };
  } finally {
    // A session that is lost has rolled back already, and the first error is the one to tell.
    if (session.inTransaction) await session.rollBack().catch(() => undefined);
  }
}
