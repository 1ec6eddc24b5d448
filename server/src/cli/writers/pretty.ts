import type { Finding, Severity } from "../../model/finding";
import { formatPlace } from "../locations";
import { count, printable, type Style } from "../terminal";
import { codeFrame } from "./code-frame";
import type { CheckResult, WriterContext } from "./writer";

const COLOURS: Record<Severity, Style> = { error: "red", warning: "yellow", hint: "cyan" };

export function writePretty(result: CheckResult, context: WriterContext): string {
  const blocks = result.findings.map((finding) => describe(finding, context));
  return `${[...blocks, summarize(result, context)].join("\n\n")}\n`;
}

function describe({ at, severity, rule, message, related, fixes }: Finding, { locate, paint }: WriterContext): string {
  const location = locate(at);
  const colour = COLOURS[severity];
  return [
    `${paint("bold", printable(formatPlace(location)))} ${paint(colour, severity)} ${paint("dim", rule)}`,
    `  ${printable(message)}`,
    "",
    ...codeFrame(location, colour, paint).map((line) => `  ${line}`),
    ...related.map(
      (other) => `  ${paint("dim", "see:")} ${printable(`${formatPlace(locate(other.at))} ${other.message}`)}`,
    ),
    ...fixes.map((fix) => `  ${paint("dim", "fix:")} ${printable(fix.title)}${fix.safe ? " (safe)" : ""}`),
  ].join("\n");
}

function summarize(result: CheckResult, { paint, unknownsListed }: WriterContext): string {
  const { entities, unknown, incomplete, findings } = result;
  const totals = Object.entries(COLOURS).flatMap(([severity, colour]) => {
    const total = findings.filter((finding) => finding.severity === severity).length;
    return total > 0 ? [paint(colour, count(total, severity))] : [];
  });
  const lines = [
    entities === 0 && totals.length === 0
      ? "Found no entities."
      : `Checked ${count(entities, "entity", "entities")}: ${totals.join(", ") || "no findings"}.`,
  ];
  const fixable = findings.filter(({ fixes }) => fixes.some(({ safe }) => safe)).length;
  if (fixable > 0) lines.push(`${count(fixable, "finding has", "findings have")} a safe fix, which --fix makes.`);
  if (unknown > 0) {
    const advice = unknownsListed ? "" : " Add --show-unknown to see where and why.";
    lines.push(`${count(unknown, "value is", "values are")} unknown without running the code.${advice}`);
  }
  if (incomplete) lines.push(paint("red", "The check is incomplete, for the reason given on standard error."));
  return lines.join("\n");
}
