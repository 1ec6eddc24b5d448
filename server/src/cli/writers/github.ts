import type { Severity } from "../../model/finding";
import { printable } from "../terminal";
import { pathFrom, repositoryRoot } from "./repository";
import type { CheckResult, WriterContext } from "./writer";

const COMMANDS: Record<Severity, string> = { error: "error", warning: "warning", hint: "notice" };

/** Workflow commands, which GitHub Actions shows as annotations. */
export function writeGithub({ root, findings }: CheckResult, { locate }: WriterContext): string {
  const repository = repositoryRoot(root);
  const lines = findings.map(({ at, rule, severity, message }) => {
    const { line, column, endLine, endColumn } = locate(at);
    // An annotation over several lines cannot have columns.
    const columns = line === endLine ? { col: column, endColumn } : {};
    const properties = { file: pathFrom(repository, at.file), line, endLine, ...columns, title: rule };
    const list = Object.entries(properties).map(([key, value]) => `${key}=${escaped(String(value), /[%\r\n:,]/g)}`);
    return `::${COMMANDS[severity]} ${list.join(",")}::${escaped(message, /[%\r\n]/g)}\n`;
  });
  return lines.join("");
}

function escaped(text: string, special: RegExp): string {
  return printable(text.replace(special, encodeURIComponent));
}
