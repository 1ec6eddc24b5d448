import {
  Disposable,
  EventEmitter,
  TreeItem,
  TreeItemCollapsibleState,
  window,
  type Command,
  type Event,
  type ThemeIcon,
  type TreeView,
  type Uri,
} from "vscode";

export interface TreeNode {
  /** Unique among its siblings and the same after a refresh, which keeps it expanded and selected. */
  key: string;
  label: string;
  icon: ThemeIcon;
  description?: string;
  tooltip?: string;
  /** What menus in package.json know it by. */
  contextValue?: string;
  /** The file whose problem and version-control decorations it takes. */
  resource?: Uri;
  command?: Command;
  /** Called only once the node is expanded. */
  children?: () => TreeNode[] | Promise<TreeNode[]>;
  expanded?: boolean;
}

interface TreeOptions {
  roots: () => TreeNode[] | Promise<TreeNode[]>;
  /** Says that what the tree shows may be out of date. */
  invalidated: Event<void>;
  /** How long to gather such news before reading again. */
  delayMs: number;
  /** Whether such news made no difference. A redraw flashes a progress badge, and can lose a click on a twistie. */
  isCurrent?: () => Promise<boolean>;
  /** Text above the tree, which wraps where a row would be cut off. */
  message?: () => string;
  canSelectMany?: boolean;
}

export interface Tree extends Disposable {
  view: TreeView<TreeNode>;
  /** Nodes that were changed in place, or else everything. */
  redraw(nodes?: TreeNode[]): void;
  /** Selects the node that these keys lead to. */
  reveal(path: string[]): Promise<void>;
  /** Gathers news for a while, and acts on it only when the view is in sight. */
  whileShown(news: Event<void>, delayMs: number, act: () => Promise<void>): Disposable;
}

/** A view that asks for nothing while it is hidden, and catches up when it is shown. */
export function createTree(viewId: string, options: TreeOptions): Tree {
  const { roots, invalidated, delayMs, isCurrent, message, canSelectMany } = options;
  const changed = new EventEmitter<TreeNode[] | undefined>();
  const ids = new WeakMap<TreeNode, string>();
  const parents = new WeakMap<TreeNode, TreeNode | undefined>();

  async function getChildren(parent?: TreeNode): Promise<TreeNode[]> {
    const children = (await (parent ? parent.children?.() : roots())) ?? [];
    assignIds(children, parent && ids.get(parent), ids);
    for (const child of children) parents.set(child, parent);
    return children;
  }
  const view = window.createTreeView<TreeNode>(viewId, {
    showCollapseAll: true,
    canSelectMany,
    treeDataProvider: {
      onDidChangeTreeData: changed.event,
      getTreeItem: (node) => treeItem(node, ids.get(node)),
      getParent: (node) => parents.get(node),
      getChildren,
    },
  });

  async function reveal(path: string[]): Promise<void> {
    let node: TreeNode | undefined;
    for (const key of path) {
      node = (await getChildren(node)).find((child) => child.key === key);
      if (!node) return;
    }
    if (node) await view.reveal(node, { focus: true });
  }

  function whileShown(news: Event<void>, delay: number, act: () => Promise<void>): Disposable {
    let stale = false;
    let timer: NodeJS.Timeout | undefined;
    const actIfShown = async (): Promise<void> => {
      clearTimeout(timer);
      timer = undefined;
      if (!stale || !view.visible) return;
      stale = false;
      await act();
    };
    const markStale = (): void => {
      stale = true;
      timer ??= setTimeout(actIfShown, delay);
    };
    const stopTimer = { dispose: () => clearTimeout(timer) };
    return Disposable.from(news(markStale), view.onDidChangeVisibility(actIfShown), stopTimer);
  }

  const refreshing = whileShown(invalidated, delayMs, async () => {
    view.message = message?.();
    if (!(await isCurrent?.().catch(() => false))) changed.fire(undefined);
  });
  return {
    view,
    redraw: (nodes) => changed.fire(nodes),
    reveal,
    whileShown,
    dispose: () => Disposable.from(view, changed, refreshing).dispose(),
  };
}

/** VS Code refuses a tree in which two ids are equal, and half-typed code can declare one name twice. */
function assignIds(siblings: TreeNode[], parentId: string | undefined, ids: WeakMap<TreeNode, string>): void {
  const seen = new Map<string, number>();
  for (const node of siblings) {
    const occurrence = (seen.get(node.key) ?? 0) + 1;
    seen.set(node.key, occurrence);
    ids.set(node, `${parentId ?? ""}/${encodeURIComponent(node.key)}#${occurrence}`);
  }
}

function treeItem(node: TreeNode, id: string | undefined): TreeItem {
  const { None, Collapsed, Expanded } = TreeItemCollapsibleState;
  const item = new TreeItem(node.label, node.children ? (node.expanded ? Expanded : Collapsed) : None);
  item.id = id;
  item.iconPath = node.icon;
  item.description = node.description;
  item.tooltip = node.tooltip;
  item.contextValue = node.contextValue;
  item.resourceUri = node.resource;
  item.command = node.command;
  item.accessibilityInformation = { label: [node.label, node.description].filter(Boolean).join(", ") };
  return item;
}
