import { isDeepStrictEqual } from "node:util";
import { ThemeIcon, Uri, workspace, type Command, type Disposable } from "vscode";
import type { EntityInfo, EntityKey, Params, PropertyInfo, UnitInfo } from "../../../server/src/protocol";
import type { Server } from "../server";
import { count } from "../wording";
import { createTree, type TreeNode } from "./tree";

export function createEntitiesView(server: Server): Disposable {
  const readUnits = async (): Promise<UnitInfo[]> =>
    server.state === "stopped" ? [] : server.request("entityLens/units", {});
  let shown: Promise<UnitInfo[]> | undefined;
  return createTree("entityLens.entities", {
    roots: async () => rootNodes(server, await (shown = readUnits())),
    isCurrent: async () => isDeepStrictEqual(await readUnits(), await shown),
    invalidated: server.onDidChangeUnits,
    delayMs: 400,
  });
}

function rootNodes(server: Server, all: UnitInfo[]): TreeNode[] {
  const units = all.filter(({ entities }) => entities.length > 0);
  if (units.length === 1) return entityNodes(server, units[0]!);
  return units.map((unit) => ({
    key: unit.id,
    label: unit.name,
    icon: new ThemeIcon("package"),
    description: count(unit.entities.length, "entity", "entities"),
    tooltip: Uri.parse(unit.root).fsPath,
    children: () => entityNodes(server, unit),
    expanded: true,
  }));
}

function entityNodes(server: Server, unit: UnitInfo): TreeNode[] {
  return unit.entities
    .toSorted((a, b) => a.name.localeCompare(b.name))
    .map((entity) => entityNode(server, unit.id, entity));
}

function entityNode(server: Server, unit: string, { name, kind, uri, table }: EntityInfo): TreeNode {
  const entity = { unit, uri, name };
  const resource = Uri.parse(uri);
  const mapping = { table: "Maps the table", view: "Maps the view", child: "Shares its parent's table" }[kind];
  return {
    key: `${uri} ${name}`,
    label: name,
    icon: new ThemeIcon(kind === "view" ? "eye" : "symbol-class"),
    description: table ?? "table unknown",
    tooltip: [
      table === undefined ? "Its table cannot be worked out without running the code." : `${mapping} ${table}.`,
      workspace.asRelativePath(resource),
    ].join("\n"),
    resource,
    command: goToCode({ entity }),
    async children() {
      const properties = await server.request("entityLens/properties", { entity });
      return properties.map((property) => propertyNode(entity, property));
    },
  };
}

function propertyNode(entity: EntityKey, { path, kind, primary, columns, type }: PropertyInfo): TreeNode {
  const columnNames = columns.join(", ");
  const parts =
    kind === "column" ? [columnNames === path ? "" : columnNames, type] : [`${kind} → ${type ?? "?"}`, columnNames];
  return {
    key: path,
    label: path,
    icon: new ThemeIcon(primary ? "key" : kind === "column" ? "symbol-field" : "link"),
    description: parts.filter(Boolean).join(" · "),
    command: goToCode({ entity, property: path }),
  };
}

function goToCode(target: Params<"entityLens/locate">): Command {
  return { command: "entityLens.goToCode", title: "Go to Code", arguments: [target] };
}
