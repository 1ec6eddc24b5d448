import type { Entity } from "../../../../model/entity";
import { ifKnown } from "../../../../model/unknown";
import { asOptions, option, textOf } from "../../../../model/values";
import { lookUpDeclared, tableMatesOf, type Found, type Scope } from "../../../lookup";

export function lookUp(scope: Scope, name: string): Found {
  const found = lookUpDeclared(scope, name);
  const isAdded =
    found.kind === "missing" && tableMatesOf(scope.mapped).some((each) => mayAdd(each, scope.prefix + name));
  return isAdded ? { kind: "unknown" } : found;
}

/** TypeORM adds columns of its own to trees and to a table with children. */
function mayAdd({ classDecorators }: Entity, path: string): boolean {
  return classDecorators.some(({ name, args, at }) => {
    if (name === "Tree") return /^(mpath|nsleft|nsright)$/.test(path);
    if (name !== "TableInheritance") return false;
    const column = option(asOptions(args[0], at), "column");
    const named = column?.kind === "object" ? option(column, "name") : column;
    return path === (named ? (ifKnown(textOf(named)) ?? path) : "type");
  });
}
