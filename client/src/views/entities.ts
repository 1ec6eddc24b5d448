import { isDeepStrictEqual } from "node:util";
import { ThemeIcon, Uri, workspace, type Command, type Disposable } from "vscode";
import type { EntityInfo, EntityKey, Params, PropertyInfo, UnitInfo } from "../../../server/src/protocol";
import type { Server } from "../server";
import { unitFolder, unitSummary } from "../wording";
import { createTree, type TreeNode } from "./tree";

/** What a command in a unit's menu is given. */
export interface UnitNode extends TreeNode {
  unit: string;
}

/** What a command in an entity's menu is given. */
export interface EntityNode extends TreeNode {
  entity: EntityKey;
}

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
  const hasNamesake = (unit: UnitInfo): boolean => units.some((other) => other !== unit && other.name === unit.name);
  return units.map((unit): UnitNode => ({
    unit: unit.id,
    contextValue: "unit",
    key: unit.id,
    label: unit.name,
    icon: new ThemeIcon("package"),
    description: hasNamesake(unit) ? `${unitFolder(unit)} · ${unitSummary(unit)}` : unitSummary(unit),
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

function entityNode(server: Server, unit: string, { name, kind, uri, table }: EntityInfo): EntityNode {
  const entity = { unit, uri, name };
  const resource = Uri.parse(uri);
  const mapping = { table: "Maps the table", view: "Maps the view", child: "Shares its parent's table" }[kind];
  return {
    entity,
    contextValue: `entity.${kind}`,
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
