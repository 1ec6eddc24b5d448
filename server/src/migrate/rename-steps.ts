import type { Alter } from "../db/alter";
import { qualifiedKey } from "../model/names";
import type { Table } from "../model/schema";
import type { FormerNames } from "./names";

export interface Renaming {
  up: string[];
  down: string[];
  /** A table and its columns under their new names. */
  renamed(table: Table): Table;
}

/** `tables` are as the other changes leave them. */
export function renameSteps(former: FormerNames, tables: Table[], alter: Alter): Renaming {
  const tableNames = new Map(
    [...former.tables].map(([key, live]) => [qualifiedKey(live), (JSON.parse(key) as string[])[1]!]),
  );
  const columnNames = new Map(
    [...former.columns].map(([live, names]) => [
      qualifiedKey(live),
      new Map([...names].map(([to, from]) => [from, to])),
    ]),
  );
  function renamed(table: Table): Table {
    const names = columnNames.get(qualifiedKey(table));
    const columns = table.columns.map((column) => ({ ...column, name: names?.get(column.name) ?? column.name }));
    return { ...table, name: tableNames.get(qualifiedKey(table)) ?? table.name, columns };
  }
  function between(from: Table, to: Table): string[] {
    const columns = from.columns.flatMap((column, index) => {
      const { name } = to.columns[index]!;
      return name === column.name ? [] : alter.renameColumn(from, column, name);
    });
    return [...columns, ...(from.name === to.name ? [] : alter.renameTable({ ...from, columns: to.columns }, to.name))];
  }
  return {
    up: tables.flatMap((table) => between(table, renamed(table))),
    down: tables.flatMap((table) => between(renamed(table), table)),
    renamed,
  };
}
