import type { Check, Table } from "../../../../model/schema";
import { oneLine } from "../../../print/sql-text";
import { quotedTextsIn } from "../../schema/sql-types";
import { placed, usualName, type Target } from "../target";
import type { Reading } from "./reading";

const text = String.raw`'(?:[^']|'')*'::(?:text|bpchar|character varying)(?:::text)?`;
const list = String.raw`\(ARRAY\[${text}(?:, ${text})*\](?:::text\[\])?\)`;
/** All that the check says is that a column is one of some texts. */
const oneOf = new RegExp(String.raw`^"?(\w+)"?(?:::text)? = (?:${text}|ANY ${list})$`);
/** What else MikroORM takes for such a check. */
const likeOneOf = new RegExp(String.raw`^"?\w+"?::text \S+ (ALL|ANY) ${list}$`);

/** The keywords that PostgreSQL quotes, as far as a key column is likely to be called so. */
const keywords = new Set(
  `all array authorization check collation column constraint default desc end from group interval limit offset order position
  precision primary references right left row select table time timestamp to user values window`.split(/\s+/),
);

const deferrals = { "INITIALLY IMMEDIATE": " DEFERRABLE", "INITIALLY DEFERRED": " DEFERRABLE INITIALLY DEFERRED" };

export function readPostgres(table: Table, target: Target, plain: Reading): Reading {
  const { quote, ddl } = target.dialect;
  const reading: Reading = { ...plain, checks: [], unseenChecks: [], enums: new Map(), obstacles: [] };
  const { name: keyName, columns: key = [] } = table.primaryKey ?? {};
  // It takes an index on a quoted name for one on an expression, and then goes by the index's name.
  const isQuoted = key.some((name) => !/^[a-z_][a-z\d_]*$/.test(name) || keywords.has(name));
  if (isQuoted && keyName !== usualName(target, table, key, "primary"))
    reading.obstacles.push(`MikroORM would make its primary key ${keyName} again under another name`);
  for (const check of table.checks) {
    const column = oneOf.exec(check.expression)?.[1];
    if (column !== undefined && !reading.enums.has(column)) {
      const items = quotedTextsIn(check.expression);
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
    expression: `EXCLUDE ${oneLine(expression)}${deferrable ? deferrals[deferrable] : ""}`,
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
  const parts: string[] = expression.match(/'(?:[^']|'')*'|::[\w ]+|"(?:[^"]|"")*"|\w+\(?/g) ?? [];
  return columns.some(({ name }) => parts.includes(name) || parts.includes(`"${name.replaceAll('"', '""')}"`));
}
