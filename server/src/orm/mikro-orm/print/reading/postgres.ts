import type { Check, Table } from "../../../../model/schema";
import { oneLine } from "../../../print/sql-text";
import { placed, type Target } from "../target";
import { textsIn, type Reading } from "./reading";

const text = String.raw`'(?:[^']|'')*'::(?:text|bpchar|character varying)(?:::text)?`;
const list = String.raw`\(ARRAY\[${text}(?:, ${text})*\](?:::text\[\])?\)`;
/** All that the check says is that a column is one of some texts. */
const oneOf = new RegExp(String.raw`^"?(\w+)"?(?:::text)? = (?:${text}|ANY ${list})$`);
/** What else MikroORM takes for such a check. */
const likeOneOf = new RegExp(String.raw`^"?\w+"?::text \S+ (ALL|ANY) ${list}$`);

export function readPostgres(table: Table, target: Target, plain: Reading): Reading {
  const { quote, ddl } = target.dialect;
  const reading: Reading = { ...plain, checks: [], unseenChecks: [], enums: new Map(), obstacles: [] };
  for (const check of table.checks) {
    const column = oneOf.exec(check.expression)?.[1];
    if (column !== undefined && !reading.enums.has(column)) {
      const items = textsIn(check.expression);
      reading.enums.set(column, { items, check: check.name });
      // Version 6 takes the check for part of the column, and 7 words it anew.
      const expression = `${quote(column)} in (${items.map(ddl.literal).join(", ")})`;
      if (target.isV7) reading.checks.push({ name: check.name, expression });
    } else if (!mentionsColumn(check, table)) reading.unseenChecks.push(check);
    else {
      reading.checks.push(check);
      if (column !== undefined || likeOneOf.test(check.expression))
        reading.obstacles.push(`MikroORM mistakes the check ${check.name} for an enum`);
    }
  }
  const exclusions = table.exclusions.map(({ name = "", expression, deferrable }) => ({
    name,
    expression: `EXCLUDE ${oneLine(expression)}${deferrable === undefined ? "" : deferrable === "INITIALLY DEFERRED" ? ` DEFERRABLE ${deferrable}` : " DEFERRABLE"}`,
  }));
  if (target.isV7) reading.checks.push(...exclusions);
  else
    reading.statements = exclusions.map(({ name, expression }) => ({
      name,
      sql: `ALTER TABLE ${ddl.qualified(placed(table, target))} ADD CONSTRAINT ${quote(name)} ${expression}`,
    }));
  return reading;
}

/** MikroORM finds checks through the columns that they use. */
function mentionsColumn({ expression }: Check, { columns }: Table): boolean {
  const parts = expression.match(/'(?:[^']|'')*'|::[\w ]+|"(?:[^"]|"")*"|\w+\(?/g) ?? [];
  return columns.some(({ name }) => parts.includes(name) || parts.includes(`"${name.replaceAll('"', '""')}"`));
}
