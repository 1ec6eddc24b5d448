import type { Schema, Table } from "../model/schema";
import type { Ddl, EnumType } from "./ddl";
import { namesIn } from "./ddl-mentions";

/** The statements that create a schema in an empty database, each after those that it needs. */
export function createScript(ddl: Ddl, { tables: all, extensions = [] }: Schema): string[] {
  const tables = all.filter(({ kind }) => kind === "table");
  const views = all.filter(({ kind }) => kind === "view");
  const enums = enumTypesOf(tables);
  const schemas = new Set([...all, ...enums].flatMap(({ schema }) => schema ?? []));
  return [
    ...[...schemas].flatMap((name) => ddl.createSchema?.(name) ?? []),
    ...extensions.flatMap((name) => ddl.createExtension?.(name) ?? []),
    ...enums.flatMap((type) => ddl.createEnum?.(type) ?? []),
    ...tables.flatMap((table) => ddl.createTable(table)),
    ...tables.flatMap((table) => table.foreignKeys.flatMap((key) => ddl.addForeignKey?.(table, key) ?? [])),
    ...inDependencyOrder(views).flatMap((view) => ddl.createView(view)),
  ];
}

/** The first column to list a type's values defines it. A type that none defines is taken to exist. */
export function enumTypesOf(tables: Table[]): EnumType[] {
  const types = new Map<string, EnumType>();
  for (const column of tables.flatMap(({ columns }) => columns)) {
    const { name, schema, values = [] } = column.enum ?? {};
    const key = JSON.stringify([schema, name]);
    if (name !== undefined && values.length > 0 && !types.has(key)) types.set(key, { name, schema, values });
  }
  return [...types.values()];
}

/** A view comes after those that it is declared to depend on, and after those that its query names. */
export function inDependencyOrder(views: Table[]): Table[] {
  const ordered = new Set<Table>();
  const declared = (view: Table): Table[] => views.filter(({ name }) => view.dependsOn?.includes(name));
  const needs = (view: Table, other: Table, seen = new Set([view])): boolean =>
    declared(view).some((next) => next === other || (!seen.has(next) && needs(next, other, seen.add(next))));
  function place(view: Table, waiting: Table[]): void {
    if (ordered.has(view) || waiting.includes(view)) return;
    const names = namesIn(view.definition ?? "");
    // A name in the query may be only a column's, so what is declared has the last word.
    const named = views.filter((other) => names.has(other.name.toLowerCase()) && !needs(other, view));
    for (const other of [...declared(view), ...named]) place(other, [...waiting, view]);
    ordered.add(view);
  }
  for (const view of views) place(view, []);
  return [...ordered];
}

/** Names come from the project, and a line break in one would turn the rest of it into SQL. */
export function sqlComment(text: string): string {
  return `-- ${text.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, " ")}`;
}
