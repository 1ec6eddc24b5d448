import { groupBy } from "../../../../model/groups";
import type { Column, ForeignKey, Key, Table } from "../../../../model/schema";
import type { ColumnOptions } from "../column-options";
import {
  defaultObstacle,
  hasTypeOf,
  nameObstacle,
  plainReading,
  typeObstacle,
  type Reader,
  type ReadingScope,
} from "./reading";
import { keyNameIn, readText, uniqueNameIn, type WrittenTable } from "./sqlite-text";

export const sqliteReader: Reader = (scope) => {
  const statements = new Map(scope.live.wordings?.map(({ name, create }) => [name, create]));
  return (table) => {
    const plain = plainReading(table, scope);
    const written = readText(statements.get(table.name) ?? "");
    const keyName = (key: ForeignKey): string | undefined => keyNameIn(written, key);
    const hasOddIndex = table.indexes.some(({ name }) => name.includes('"'));
    return {
      ...plain,
      obstacles: [
        ...plain.obstacles,
        ...nameObstacle(table, /"/),
        ...(hasOddIndex ? ["TypeORM's schema diff does not escape the name of one of its indexes"] : []),
        ...table.columns.flatMap((column) => columnObstacles(column, written, scope)),
        ...keyObstacles(table, written, keyName),
        ...written.checks
          .filter((name) => !table.checks.some((check) => check.name === name))
          .map((name) => `TypeORM sees a check named ${name} in it that is none`),
      ],
      column: (column) => ({ ...plain.column(column), settling: settling(column, table, written) }),
      keyName,
      // TypeORM finds a unique key on one column by that column, whatever its name.
      uniques: indexedUniques(table).map((key) =>
        key.columns.length === 1 ? key : { columns: key.columns, name: uniqueNameIn(written, key) },
      ),
      checks: table.checks.filter(({ name }) => name !== undefined && written.checks.includes(name)),
    };
  };
};

function columnObstacles(column: Column, written: WrittenTable, scope: ReadingScope): string[] {
  const { name, default: sql } = column;
  const declared = written.columns.get(name)?.type ?? column.type;
  const obstacles = readsTypeBack(column, declared, scope) ? [] : [typeObstacle(column, declared)];
  const isCounted = column.generation !== undefined;
  if (isCounted && written.autoincrement !== name)
    obstacles.push(`TypeORM sees AUTOINCREMENT only on a column in double quotes, and ${name} has none`);
  if (!isCounted && written.autoincrement === name) obstacles.push(`TypeORM takes ${name} for an AUTOINCREMENT column`);
  // TypeORM copies a default into each INSERT, where a bare or double-quoted word would be a column.
  const isWord = sql !== undefined && !sql.startsWith("'") && scope.types.textOfDefault(sql) !== undefined;
  if (isWord || sql?.match(/^[^']*--/)) obstacles.push(defaultObstacle(column, sql!));
  return obstacles;
}

/** TypeORM writes `int` as `integer`, and reads sizes only without blanks around them. */
function readsTypeBack(column: Column, declared: string, scope: ReadingScope): boolean {
  const { name, length, precision, scale } = scope.types.typeOf(column);
  const sizes = [length ?? precision, scale].filter((size) => size !== undefined);
  const spellings = sizes.length > 0 ? [",", ", "].map((comma) => `${name}(${sizes.join(comma)})`) : [name];
  return name !== "int" && length !== 0 && hasTypeOf(column, scope) && spellings.includes(declared);
}

function settling({ name, default: sql }: Column, table: Table, written: WrittenTable): ColumnOptions {
  const { notNull = true, nullDefault } = written.columns.get(name) ?? {};
  const verbatim = nullDefault ?? (sql?.includes("\n") ? sql : undefined);
  const isLooseKey = table.primaryKey?.columns.includes(name) && !notNull && !table.withoutRowid;
  return {
    ...(isLooseKey && { nullable: true }),
    ...(verbatim !== undefined && { default: { kind: "lazy-text", text: verbatim } }),
  };
}

/** TypeORM tells a table's keys apart only by their names and targets. */
function keyObstacles(table: Table, written: WrittenTable, nameOf: (key: ForeignKey) => string | undefined): string[] {
  const misspelt = written.targets.filter((name) => !table.foreignKeys.some(({ target }) => target.name === name));
  const alike = groupBy(table.foreignKeys, (key) => JSON.stringify([nameOf(key), key.target.name]));
  const confused = [...alike.values()].filter(([first, ...others]) =>
    others.some(({ onDelete, onUpdate }) => onDelete !== first.onDelete || onUpdate !== first.onUpdate),
  );
  // In an entity with a generated column, TypeORM names each key again with the data source's strategy.
  const renamed = table.columns.some(({ generation }) => generation) ? table.foreignKeys : [];
  return [
    ...renamed
      .filter((key) => nameOf(key) === undefined)
      .map(({ target }) => `TypeORM cannot read a name on its key to ${target.name}, and would give it one`),
    ...misspelt.map((name) => `TypeORM does not match the letter case of its key to ${name}`),
    ...confused.map(([{ target }]) => `TypeORM cannot tell its keys to ${target.name} apart, and their rules differ`),
  ];
}

/** SQLite keeps one index for constraints that repeat each other or the primary key. A rowid needs none. */
function indexedUniques({ uniques, primaryKey, columns, withoutRowid }: Table): Key[] {
  const [first, second] = primaryKey?.columns ?? [];
  const isRowid = !withoutRowid && !second && columns.some(({ name, type }) => name === first && type === "integer");
  const byColumns = groupBy(uniques, (key) => JSON.stringify(key.columns));
  if (!isRowid) byColumns.delete(JSON.stringify(primaryKey?.columns));
  return [...byColumns.values()].map(([key]) => key);
}
