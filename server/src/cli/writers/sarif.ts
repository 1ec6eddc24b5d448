import path from "node:path";
import { pathToFileURL } from "node:url";
import { version } from "../../../../package.json";
import type { Severity } from "../../model/finding";
import type { Span } from "../../model/span";
import { pathFrom, repositoryRoot } from "./repository";
import type { CheckResult, WriterContext } from "./writer";

const LEVELS: Record<Severity, string> = { error: "error", warning: "warning", hint: "note" };
const BASE = "%SRCROOT%";

/** SARIF 2.1.0. It carries the page of each rule that it names, so a viewer needs no link to explain a result. */
export function writeSarif({ root, findings, incomplete }: CheckResult, { locate, explain }: WriterContext): string {
  const repository = repositoryRoot(root);
  const ids = [...new Set(findings.map(({ rule }) => rule))].sort();
  const rules = ids.map((id) => {
    const { summary, markdown } = explain(id);
    const description = { text: summary };
    return { id, shortDescription: description, fullDescription: description, help: { text: markdown, markdown } };
  });

  function physicalLocation(at: Span): object {
    const { line, column, endLine, endColumn } = locate(at);
    const relative = pathFrom(repository, at.file);
    const artifactLocation =
      relative.startsWith("../") || path.isAbsolute(relative)
        ? { uri: pathToFileURL(at.file).href }
        : { uri: relative.split("/").map(encodeURIComponent).join("/"), uriBaseId: BASE };
    return { artifactLocation, region: { startLine: line, startColumn: column, endLine, endColumn } };
  }

  const results = findings.map(({ rule, severity, message, at, related }) => ({
    ruleId: rule,
    ruleIndex: ids.indexOf(rule),
    level: LEVELS[severity],
    message: { text: message },
    locations: [{ physicalLocation: physicalLocation(at) }],
    relatedLocations: related.map((other, id) => ({
      id,
      physicalLocation: physicalLocation(other.at),
      message: { text: other.message },
    })),
  }));
  const run = {
    tool: { driver: { name: "entity-lens", version, rules } },
    invocations: [{ executionSuccessful: !incomplete }],
    originalUriBaseIds: { [BASE]: { uri: pathToFileURL(path.join(repository, "/")).href } },
    columnKind: "utf16CodeUnits",
    results,
  };
  const log = { $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] };
  return `${JSON.stringify(log, undefined, 2)}\n`;
}
