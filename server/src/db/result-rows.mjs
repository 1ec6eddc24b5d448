// JavaScript, since SQLite's worker loads it too.
/* eslint-disable @typescript-eslint/explicit-function-return-type -- the types are in result-rows.d.mts */

export function collectRows(columns, { maxRows = Infinity, maxCharacters = Infinity }) {
  const result = { columns, rows: [], capped: false };
  let characters = 0;
  return {
    result,
    add(row) {
      result.capped ||= result.rows.length >= maxRows || characters >= maxCharacters;
      if (result.capped) return false;
      for (const cell of row) characters += (cell?.hex ?? cell?.number ?? cell ?? "").length;
      result.rows.push(row);
      return true;
    },
  };
}
