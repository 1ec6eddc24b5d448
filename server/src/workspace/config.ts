/** Reads `entity-lens.json`. A faulty entry is reported and left out, and the others still count. */
import { posix } from "node:path";
import { parseTree, printParseErrorCode, type Node, type ParseError } from "jsonc-parser";
import type { OrmId } from "../model/entity";
import type { Problem, Severity } from "../model/finding";
import type { DialectId } from "../model/schema";
import type { Span } from "../model/span";
import type { NamingChoice } from "../orm/orm";
import { orms } from "../orm/orms";
import { ruleIds } from "./explanations";
import { configName } from "./files/scan";
import { suggestionFor } from "./suggestion";

export interface UnitConfig {
  name?: string;
  orm?: OrmId;
  /** Absolute patterns. */
  include?: string[];
  dialect?: DialectId;
  namingStrategy?: NamingChoice;
  connection?: { url: string; at: Span };
}

export interface Config {
  folder: string;
  units: UnitConfig[];
  /** For a decorator as it is written, the name of the ORM's that it stands for. */
  decorators: Map<string, string>;
  rules: Map<string, Severity | "off">;
  problems: Problem[];
}

export const dialectIds: DialectId[] = ["sqlite", "postgres", "mysql", "mariadb"];
const ormIds = orms.map(({ id }) => id);
const unitKeys = ["name", "orm", "include", "dialect", "namingStrategy", "connection"];

/** `failure` says why the file has no text. */
export function readConfig(file: string, text: string, failure?: string): Config {
  const folder = posix.dirname(file);
  const config: Config = { folder, units: [], decorators: new Map(), rules: new Map(), problems: [] };
  const spanOf = ({ offset, length }: Node | ParseError): Span => ({ file, start: offset, end: offset + length });
  const report = (node: Node | ParseError, message: string, blocking = true): undefined =>
    void config.problems.push({ code: "config-invalid", message, at: spanOf(node), blocking });

  /** A key that is not known may be one from a later release, so it does not stop the run. */
  function entries(node: Node, what: string, known?: readonly string[]): [string, Node][] {
    if (node.type !== "object") return report(node, `${what} must be an object.`) ?? [];
    return (node.children ?? []).flatMap(({ children = [] }) => {
      const [key, value] = children as [Node, Node];
      const name = key.value as string;
      if (!known || known.includes(name)) return [[name, value]];
      report(key, `"${name}" is not known in ${what}, and is ignored.${suggestionFor(name, known)}`, false);
      return [];
    });
  }
  const items = (node: Node, what: string): Node[] =>
    node.type === "array" ? (node.children ?? []) : (report(node, `${what} must be a list.`) ?? []);
  const textIn = (node: Node, what: string): string | undefined =>
    node.type === "string" && node.value
      ? (node.value as string)
      : report(node, `${what} must be a string that is not empty.`);
  const choice = <T extends string>(node: Node, what: string, choices: readonly T[]): T | undefined =>
    choices.includes(node.value as T)
      ? (node.value as T)
      : report(node, `${what} must be one of: ${choices.join(", ")}.`);

  function readUnit(node: Node): UnitConfig {
    const unit: UnitConfig = {};
    for (const [key, value] of entries(node, "a unit", unitKeys)) {
      const what = `"${key}"`;
      if (key === "name") unit.name = textIn(value, what);
      else if (key === "orm") unit.orm = choice(value, what, ormIds);
      else if (key === "dialect") unit.dialect = choice(value, what, dialectIds);
      else if (key === "namingStrategy") unit.namingStrategy = choice(value, what, ["default", "snake", "entity-case"]);
      else if (key === "include") {
        const patterns = items(value, what).flatMap((item) => textIn(item, `Each item of ${what}`) ?? []);
        if (value.type === "array")
          unit.include = patterns.map((pattern) => posix.join(folder, pattern.replaceAll("\\", "/")));
      } else if (textIn(value, what)) unit.connection = { url: value.value as string, at: spanOf(value) };
    }
    return unit;
  }

  function readDecorator(name: string, node: Node): void {
    const known = new Set(["none", ...orms.flatMap((orm) => orm.decoratorNames)]);
    const meaning = choice(node, `The meaning of "${name}"`, [...known]);
    if (meaning) config.decorators.set(name, meaning);
  }

  if (failure) report({ type: "object", offset: 0, length: 0 }, `${configName} is ignored: ${failure}.`);
  const errors: ParseError[] = [];
  let tree: Node | undefined;
  try {
    tree = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  } catch {
    report({ type: "object", offset: 0, length: 0 }, `${configName} is nested too deeply, so it is ignored.`);
  }
  if (errors[0]) {
    const cause = printParseErrorCode(errors[0].error)
      .replace(/(?<=.)[A-Z]/g, " $&")
      .toLowerCase();
    report(errors[0], `${configName} is not valid JSON (${cause}), so it is ignored.`);
    return config;
  }
  for (const [key, value] of tree ? entries(tree, configName, ["$schema", "units", "decorators", "rules"]) : []) {
    if (key === "units") {
      config.units = items(value, '"units"').flatMap((node) => {
        const unit = readUnit(node);
        return node.type === "object" ? [unit] : [];
      });
    } else if (key === "decorators")
      for (const [name, node] of entries(value, '"decorators"')) readDecorator(name, node);
    else if (key === "rules") {
      for (const [id, node] of entries(value, '"rules"', ruleIds())) {
        const level = choice(node, `The level of "${id}"`, ["error", "warning", "hint", "off"]);
        if (level) config.rules.set(id, level);
      }
    }
  }
  return config;
}
