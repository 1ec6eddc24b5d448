/** The fixes that have the database or TypeORM work out a default for each row. */
import type { ColumnProperty } from "../../../model/entity";
import type { Fix } from "../../../model/finding";
import type { UnitInfo } from "../../../model/unit";
import { isUnknown } from "../../../model/unknown";
import { numberOption } from "../../../model/values";
import { alterOptions } from "../../../orm/typeorm/adopt/options";
import { sql } from "../../../orm/typeorm/columns/changes";
import { clockDefault, type SqlFunction } from "../../../orm/typeorm/columns/sql-defaults";
import { driverFor } from "../../../orm/typeorm/drivers/drivers";
import { mayBeSet } from "../../../orm/options";
import { offer } from "../../rule";

export function defaultForEachRow(column: ColumnProperty, type: string, kind: SqlFunction, info: UnitInfo): Fix[] {
  if (mayBeSet(column, "array")) return [];
  if (kind === "uuid") {
    if (!/^(uuid|String|varchar)$/.test(type) || column.role !== "regular") return [];
    const generated = column.generation ? {} : { generated: "uuid" };
    const changes = alterOptions(column, { default: undefined, length: undefined, ...generated });
    return offer("Generate a UUID for each row", changes);
  }
  const usual = column.role.endsWith("-date") ? driverFor(info.dialect).timestamp.precision : undefined;
  const precision = numberOption(column.options, "precision") ?? usual;
  const text = isUnknown(precision) ? undefined : clockDefault(type, info.dialect, precision);
  return text ? offer(`Use the database's ${text}`, alterOptions(column, { default: sql(text) })) : [];
}
