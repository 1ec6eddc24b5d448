import type { Column, Table } from "../../../../model/schema";
import type { Target } from "../target";
import { apostropheIn, type Reading } from "./reading";

export function readMySql(table: Table, _target: Target, plain: Reading): Reading {
  return {
    ...plain,
    obstacles: [...apostropheIn(table), ...table.columns.flatMap((column) => obstacleIn(column) ?? [])],
  };
}

function obstacleIn({ name, type, enum: labels, unsigned, zerofill }: Column): string | undefined {
  if (type === "enum" && labels?.values.some((value) => /[,'\\\n\r]/.test(value)))
    return `MikroORM misreads a value of the enum ${name}`;
  return type === "float" && unsigned && !zerofill ? `MikroORM cannot make the float ${name} unsigned` : undefined;
}
