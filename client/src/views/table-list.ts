/** One connection's tables as nodes, marked by how they are mapped. */
import { isDeepStrictEqual } from "node:util";
import { ThemeColor, ThemeIcon } from "vscode";
import type { ConnectionInfo, TableInfo, TableMapping, TableName } from "../../../server/src/protocol";
import type { Server } from "../server";
import { count } from "../wording";
import { detailNodes, group } from "./table-details";
import { describeFilter, markOf, tableMatcher, type TableFilter } from "./table-filter";
import type { TreeNode } from "./tree";

export interface TableNode extends TreeNode {
  connection: string;
  table: TableInfo;
  mapping?: TableMapping;
}

const driftIcon = new ThemeIcon("warning", new ThemeColor("list.warningForeground"));
const mappedIcon = new ThemeIcon("symbol-class");
const byName = new Intl.Collator(undefined, { numeric: true }).compare;

function keyOf({ schema, name }: TableName): string {
  return JSON.stringify([schema, name]);
}

export class TableList {
  private readonly nodes = new Map<string, TableNode>();
  /** By the key of the parent, which is empty for a table that is no partition. */
  private readonly partitions: Map<string, TableNode[]>;

  static async read(server: Server, connection: ConnectionInfo): Promise<TableList> {
    const list = new TableList(
      server,
      connection,
      await server.request("entityLens/tables", { connection: connection.id }),
    );
    await list.readMarks();
    return list;
  }

  private constructor(
    private readonly server: Server,
    private readonly connection: ConnectionInfo,
    tables: TableInfo[],
  ) {
    for (const table of tables.sort((a, b) => byName(a.name, b.name))) {
      this.nodes.set(keyOf(table), {
        key: keyOf(table),
        label: table.name,
        icon: mappedIcon,
        connection: connection.id,
        table,
      });
    }
    this.partitions = groupBy([...this.nodes.values()], (node) => this.parentOf(node)?.key ?? "");
    for (const node of this.nodes.values()) this.dress(node);
  }

  /** Changes the nodes in place, and gives those that changed, so that only they are redrawn. */
  async readMarks(): Promise<TableNode[]> {
    const all = await this.server.request("entityLens/tableMappings", { connection: this.connection.id });
    const mappings = new Map(all.map((mapping) => [keyOf(mapping.table), mapping]));
    const changed = [...this.nodes.values()].filter(
      ({ key, mapping }) => !isDeepStrictEqual(mapping, mappings.get(key)),
    );
    for (const node of changed) this.dress(Object.assign(node, { mapping: mappings.get(node.key) }));
    return changed;
  }

  /** The keys from below the connection down to the table, with no filter. */
  pathTo(table: TableName): string[] {
    const node = this.nodes.get(keyOf(table));
    if (!node) return [];
    const parent = this.parentOf(node);
    if (parent) return [...this.pathTo(parent.table), "Partitions", node.key];
    const schema = this.hasSchemas() ? [`schema ${table.schema}`] : [];
    return [...schema, node.table.kind === "view" ? "Views" : "Tables", node.key];
  }

  /** A filter opens every group, and lists a partition that fits it beside the other tables. */
  roots(filter: TableFilter): TreeNode[] {
    const isFiltered = describeFilter(filter) !== "";
    const fits = tableMatcher(filter);
    const listed = isFiltered
      ? [...this.nodes.values()].filter(
          (node) => fits(node.table, node.mapping) && (!filter.mark || this.isMarked(node)),
        )
      : (this.partitions.get("") ?? []);
    if (listed.length === 0) {
      const label = this.nodes.size === 0 ? "No tables yet" : "No table fits the filter";
      return [{ key: "empty", label, icon: new ThemeIcon("info") }];
    }
    const opened = (node: TreeNode): TreeNode => (isFiltered ? { ...node, key: `${node.key}?`, expanded: true } : node);
    const kinds = (nodes: TableNode[]): TreeNode[] =>
      [
        ...group(
          "Tables",
          nodes.filter(({ table }) => table.kind === "table"),
          true,
        ),
        ...group(
          "Views",
          nodes.filter(({ table }) => table.kind === "view"),
        ),
      ].map(opened);
    if (!this.hasSchemas()) return kinds(listed);
    return [...groupBy(listed, ({ table }) => table.schema ?? "")]
      .sort(([a], [b]) => byName(a, b))
      .map(([schema, members]) =>
        opened({
          key: `schema ${schema}`,
          label: schema,
          description: String(members.length),
          icon: new ThemeIcon("symbol-namespace"),
          children: () => kinds(members),
        }),
      );
  }

  private hasSchemas(): boolean {
    return new Set(this.partitions.get("")?.map(({ table }) => table.schema)).size > 1;
  }

  private parentOf({ table: { partitionOf } }: TableNode): TableNode | undefined {
    return partitionOf && this.nodes.get(keyOf(partitionOf));
  }

  /** To call a table unmapped says nothing where no entity is checked, nor of a partition. */
  private isMarked(node: TableNode): boolean {
    return node.mapping !== undefined || (this.connection.units.length > 0 && !this.parentOf(node));
  }

  private dress(node: TableNode): void {
    const { table, mapping, connection } = node;
    if (table.unreadable) {
      const icon = new ThemeIcon("error", new ThemeColor("list.errorForeground"));
      return void Object.assign(node, { icon, description: table.unreadable, tooltip: table.unreadable });
    }
    const partitions = this.partitions.get(node.key) ?? [];
    const mark = this.isMarked(node) ? markOf(mapping) : undefined;
    const entities = [...new Set(mapping?.entities.map(({ name }) => name))].join(", ");
    const plainIcon = new ThemeIcon(table.kind === "view" ? "eye" : "table");
    node.icon = mark === "drifting" ? driftIcon : mark === "mapped" ? mappedIcon : plainIcon;
    node.description = [
      partitions.length > 0 && count(partitions.length, "partition"),
      mark,
      mapping?.isLink ? `link of ${entities}` : entities,
    ]
      .filter(Boolean)
      .join(" · ");
    node.tooltip = [table.name, mark && explain(mapping, entities)].filter(Boolean).join("\n");
    node.contextValue = [table.kind, mark, "generates"].filter(Boolean).join(".");
    node.children ??= async () => {
      const details = await this.server.request("entityLens/tableDetails", { connection, table });
      return details ? [...detailNodes(details), ...group("Partitions", partitions)] : [];
    };
  }
}

function explain(mapping: TableMapping | undefined, entities: string): string {
  if (!mapping) return "No entity is known to map it.";
  const differences = mapping.differences > 0 ? count(mapping.differences, "difference") : "no known difference";
  return `${mapping.isLink ? "A link table of" : "Mapped by"} ${entities}, with ${differences}.`;
}

function groupBy(nodes: TableNode[], key: (node: TableNode) => string): Map<string, TableNode[]> {
  const groups = new Map<string, TableNode[]>();
  for (const node of nodes) {
    const members = groups.get(key(node));
    if (members) members.push(node);
    else groups.set(key(node), [node]);
  }
  return groups;
}
