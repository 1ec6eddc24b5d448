/** Defaults that are SQL functions: telling them from text, and spelling them for a database. */
import type { DialectId } from "../../../model/schema";
import { isTimestamp } from "./loaded-values";

export type SqlFunction = "clock" | "uuid";

const clock =
  /^((current_(timestamp|date|time)|localtime(stamp)?)(\(\d?\))?|(now|getdate|curdate|utc_timestamp)\(\d?\)|(date|datetime)\('now'\))$/i;

export function sqlFunctionIn(text: string): SqlFunction | undefined {
  if (clock.test(text)) return "clock";
  return /^(uuid_generate_v[14]|gen_random_uuid|uuid|newid)\(\)$/i.test(text) ? "uuid" : undefined;
}

/** The default that gives a column of this type the time of the insert. MySQL wants the column's precision in it. */
export function clockDefault(type: string, dialect: DialectId | undefined, precision?: number): string | undefined {
  const isMysql = dialect === "mysql" || dialect === "mariadb";
  if (isTimestamp(type)) return isMysql && precision ? `CURRENT_TIMESTAMP(${precision})` : "CURRENT_TIMESTAMP";
  return type === "date" && dialect === "sqlite" ? "CURRENT_DATE" : undefined;
}
