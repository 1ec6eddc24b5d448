/** TypeORM puts a default in quotes as it is, so people double their own. Only a quote that would end the text is mended. */
export function quotedAsWritten(text: string, hasBackslashEscapes = false): string {
  const escapes = hasBackslashEscapes ? /\\[^]|''|['\\]/g : /''|'/g;
  return `'${text.replace(escapes, (found) => (found.length === 1 ? found + found : found))}'`;
}

export interface ClockCall {
  /** In upper case. */
  name: string;
  /** `(6)`, or empty. */
  precision: string;
}

/**
 * The first of these functions that an SQL default calls. Until 1.1 TypeORM finds the name anywhere in the text,
 * and then drops all the rest of it.
 */
export function clockCallIn(sql: string, names: string[], anywhere: boolean): ClockCall | undefined {
  const text = sql.trim().toUpperCase();
  const name = names.find((each) => (anywhere ? text.includes(each) : text.replace(/\(\d*\)$/, "") === each));
  return name === undefined ? undefined : { name, precision: /\(\d+\)/.exec(text)?.[0] ?? "" };
}
