import { groupBy } from "../../../../model/groups";
import type { Column, Index, Table } from "../../../../model/schema";
import { typesWithLength } from "../../columns/supported-types";
import { columnOptions, type ColumnOptions } from "../column-options";
import {
  defaultObstacle,
  hasTypeOf,
  nameObstacle,
  plainReading,
  typeObstacle,
  type Reader,
  type Reading,
  type ReadingScope,
} from "./reading";

export const mysqlReader: Reader = (scope) => {
  const { tables } = scope.live;
  // TypeORM matches these by name alone, in whatever table.
  const keyNames = new Set(tables.flatMap((table) => table.foreignKeys.map(({ name }) => name?.toLowerCase())));
  const namesakes = groupBy(
    tables.flatMap((table) => table.indexes),
    ({ name }) => name,
  );
  const isHidden = ({ name }: Index): boolean => keyNames.has(name.toLowerCase());

  return (table): Reading => {
    const plain = plainReading(table, scope);
    function isDescribable(index: Index): boolean {
      if (isHidden(index) || plain.index(index) === "named") return false;
      const others = index.unique && index.columns.length === 1 ? namesakes.get(index.name)! : [];
      return others.every(({ columns }) => columns.every((name) => name === index.columns[0]));
    }
    // A column is not unique to TypeORM once any unique index on it is left alone.
    const unflagged = table.indexes
      .filter((index) => index.unique && !isHidden(index) && !isDescribable(index))
      .flatMap(({ columns }) => columns);
    return {
      ...plain,
      obstacles: [
        ...plain.obstacles,
        ...nameObstacle(table, /\\/),
        ...table.columns.flatMap((column) => columnObstacles(column, scope)),
      ],
      column: (column) => ({
        ...plain.column(column),
        options: optionsOf(column, scope),
        settling: displayOf(column, scope),
      }),
      index(index) {
        if (comesWithKey(index, table)) return "implied";
        const isUnflagged = index.unique && index.columns.length === 1 && unflagged.includes(index.columns[0]!);
        return isDescribable(index) && !isUnflagged ? "described" : "named";
      },
    };
  };
};

function comesWithKey({ name, unique, columns }: Index, { foreignKeys }: Table): boolean {
  return !unique && foreignKeys.some((key) => key.name === name && String(key.columns) === String(columns));
}

function optionsOf({ type, onUpdate, default: sql }: Column, { types }: ReadingScope): ColumnOptions {
  // TypeORM 0.3 takes any default of a set for its text.
  const members = type === "set" && sql !== undefined ? types.textOfDefault(sql) : undefined;
  return {
    ...(members !== undefined && { default: members }),
    ...(!typesWithLength("mysql").includes(type) && { length: undefined }),
    onUpdate: onUpdate?.toUpperCase().replace("()", ""),
  };
}

/** TypeORM 0.3 compares how a number is displayed. */
function displayOf({ width, zerofill }: Column, { target }: ReadingScope): ColumnOptions {
  return target.isAtLeast(1) ? {} : { width, zerofill };
}

function columnObstacles(column: Column, scope: ReadingScope): string[] {
  const { types, target } = scope;
  if (!hasTypeOf(column, scope)) return [typeObstacle(column, column.type)];
  const odd = column.enum?.values.find((value) => /[,'\\\n\r\0]|unsigned|zerofill/.test(value));
  if (odd !== undefined) return [`TypeORM misreads the value "${odd}" of ${column.name}`];
  const given = columnOptions(column, types.typeOf(column), types).default;
  if (typeof given !== "object" || given.kind !== "lazy-text") return [];
  if (/^CURRENT_TIMESTAMP(\(\d\))?$/.test(given.text)) return [];
  const isRespelt = !target.isAtLeast(1, 1) && /now|current_timestamp/i.test(given.text);
  return isRespelt || given.text !== column.default ? [defaultObstacle(column, column.default!)] : [];
}
