const quotedOrBlank = /('[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\])|(?:[ \t\r\n]|--[^\n]*|\/\*[^]*?\*\/)+/g;

/** An SQL expression without its line breaks and comments. An ORM splices it into a line of its own SQL. */
export function oneLine(sql: string): string {
  if (!/\n|--/.test(sql)) return sql;
  return sql.replace(quotedOrBlank, (_, quoted: string | undefined) => quoted ?? " ").trim();
}

/** What stands between the quotes of a string literal. */
export function quotedText(sql: string): string | undefined {
  return /^'([^']|'')*'$/.test(sql) ? sql.slice(1, -1).replaceAll("''", "'") : undefined;
}

/** A number that JavaScript prints as it is written here. */
export function plainNumber(sql: string): number | undefined {
  return /^-?[\d.]+$/.test(sql) && String(Number(sql)) === sql ? Number(sql) : undefined;
}
