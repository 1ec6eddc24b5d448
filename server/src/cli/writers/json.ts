import { pathFrom } from "./repository";
import type { CheckResult, WriterContext } from "./writer";

export function writeJson({ root, entities, unknown, findings }: CheckResult, { locate }: WriterContext): string {
  const diagnostics = findings.map(({ at, rule, severity, message }) => {
    const { line, column, endLine, endColumn } = locate(at);
    const file = pathFrom(root, at.file);
    return { file, line, column, endLine, endColumn, rule, severity, message };
  });
  return `${JSON.stringify({ entities, unknown, diagnostics }, undefined, 2)}\n`;
}
