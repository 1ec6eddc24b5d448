/** Which tables a place in a statement can see. Half-typed text is the rule here, so nothing has to parse. */
import type { Token } from "./tokens";

export interface Node extends Token {
  /** What is between a pair of parentheses. */
  children?: Node[];
}

export interface Source {
  /** A table's name, after that of any schema. Empty for a subquery. */
  path: Node[];
  alias?: Node;
  query?: Node[];
  /** The list of names after an alias. */
  columns?: Node[];
}

export interface Scope {
  /** For each query around the place, from the innermost. */
  levels: Source[][];
  /** What WITH defines. */
  named: Source[];
  /** What precedes the place inside its own parentheses. */
  before: Node[];
  /** What precedes those parentheses. */
  outside: Node[];
}

const BEFORE_TABLE = /^(FROM|JOIN|STRAIGHT_JOIN|UPDATE|INTO|USING|TABLE|VIEW|TRUNCATE|DESCRIBE|REFERENCES)$/;
const CLAUSE = /^(FROM|UPDATE|SELECT|WHERE|GROUP|ORDER|HAVING|WINDOW|LIMIT|SET|VALUES|RETURNING)$/;
const SET_OPERATOR = /^(UNION|INTERSECT|EXCEPT)$/;

export function nest(tokens: Token[]): Node[] {
  const top: Node[] = [];
  const open: Node[] = [];
  for (const token of tokens) {
    const closed = token.key === ")" ? open.pop() : undefined;
    const node = token.key === "(" ? { ...token, end: Infinity, children: [] } : token;
    if (closed) closed.end = token.end;
    else (open.at(-1)?.children ?? top).push(node);
    if (token.key === "(") open.push(node);
  }
  return top;
}

/** Whether a table's name comes after the first `count` nodes. */
export function expectsTable(nodes: Node[], count = nodes.length): boolean {
  const [key = "", earlier = ""] = [nodes[count - 1]?.key, nodes[count - 2]?.key];
  if (key === "ONLY" || key === "LATERAL") return expectsTable(nodes, count - 1);
  if (key === "EXISTS" && earlier === "IF") return expectsTable(nodes, count - 2);
  if (key === ",") {
    while (count > 0 && !CLAUSE.test(nodes[count - 1]!.key)) count--;
    return expectsTable(nodes, count);
  }
  // In EXTRACT(… FROM …) and IS DISTINCT FROM an expression follows.
  if (key === "FROM")
    return earlier !== "DISTINCT" && nodes.some((node) => /^(SELECT|DELETE|UPDATE|SHOW)$/.test(node.key));
  return BEFORE_TABLE.test(key) && !/^(\.|DO|KEY|FOR|ON)$/.test(earlier);
}

export function isName(node: Node | undefined, reserved: Set<string>): node is Node {
  return node?.kind === "name" || (node?.kind === "word" && !reserved.has(node.key) && !/^\d+$/.test(node.key));
}

export function sourcesIn(nodes: Node[], reserved: Set<string>): Source[] {
  return nodes.flatMap((node, index): Source[] => {
    if (!expectsTable(nodes, index)) return [];
    const query = node.children;
    // Parentheses may also group joins.
    if (query && !query.some(({ key }) => /^(SELECT|VALUES)$/.test(key))) {
      return nodes[index - 1]!.key === "USING" ? [] : sourcesIn([{ ...node, key: "JOIN" }, ...query], reserved);
    }
    if (!query && !isName(node, reserved)) return [];
    const path = query ? [] : [node];
    let next = index + 1;
    for (; nodes[next]?.key === "." && nodes[next + 1]; next += 2) path.push(nodes[next + 1]!);
    if (nodes[next]?.key === "AS") next++;
    const alias = isName(nodes[next], reserved) ? nodes[next] : undefined;
    return [{ path, alias, query, columns: query && alias && nodes[next + 1]?.children }];
  });
}

export function namedIn(nodes: Node[]): Source[] {
  return nodes.flatMap((alias, index) => {
    if (!/^(WITH|RECURSIVE|,)$/.test(nodes[index - 1]?.key ?? "")) return [];
    const columns = nodes[index + 1]?.children;
    const [as, ...rest] = nodes.slice(index + (columns ? 2 : 1), index + 6);
    const query = rest.find(({ key }) => key !== "NOT" && key !== "MATERIALIZED")?.children;
    return as?.key === "AS" && query ? [{ path: [], alias, query, columns }] : [];
  });
}

export function scopeAt(statement: Node[], offset: number, reserved: Set<string>): Scope {
  const scope: Scope = { levels: [], named: [], before: [], outside: [] };
  for (let nodes: Node[] | undefined = statement; nodes;) {
    const isEdge = ({ key }: Node): boolean => key === ";" || SET_OPERATOR.test(key);
    const from = nodes.findLastIndex((node) => isEdge(node) && node.end <= offset) + 1;
    const to = nodes.findIndex((node) => isEdge(node) && node.end > offset);
    const query: Node[] = nodes.slice(from, to < 0 ? undefined : to);
    scope.levels.unshift(sourcesIn(query, reserved));
    scope.named.unshift(...namedIn(nodes));
    scope.outside = scope.before;
    scope.before = query.filter(({ end }) => end <= offset);
    nodes = query.find(({ children, start, end }) => children && start < offset && offset < end)?.children;
  }
  return scope;
}
