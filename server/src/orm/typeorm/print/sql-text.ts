const quotedOrBlank = /('[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\])|(?:[ \t\r\n]|--[^\n]*|\/\*[^]*?\*\/)+/g;

/** An SQL expression without its line breaks and comments. TypeORM splices it into a line of its own SQL. */
export function oneLine(sql: string): string {
  if (!/\n|--/.test(sql)) return sql;
  return sql.replace(quotedOrBlank, (_, quoted: string | undefined) => quoted ?? " ").trim();
}
