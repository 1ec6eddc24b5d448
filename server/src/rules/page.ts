import { dialectById } from "../db/dialects";
import { ormById } from "../orm/orms";
import type { RuleInfo, RulePage } from "./rule";

/** The page of the rules that share an id, in Markdown and without a heading. */
export function pageOf(namesakes: RuleInfo[]): string {
  return namesakes.map(partOf).join("\n\n");
}

function partOf({ summary, page, orm }: RuleInfo): string {
  const { explanation, wrong, right, migration, given = {} } = page;
  const parts = [orm ? `**${ormById(orm).label}.** ${summary}` : summary, explanation.trim(), ...assumptions(given)];
  const cure = [...(migration ? [fenced("sql", migration)] : []), fenced("ts", right)];
  return [...parts, "Wrong:", fenced("ts", wrong), "Right:", ...cure].join("\n\n");
}

function assumptions({ dialect, ormVersion, compilerOptions = {}, sql }: NonNullable<RulePage["given"]>): string[] {
  const assumed = [
    ...(dialect ? [dialectById(dialect)!.label] : []),
    ...(ormVersion ? [`version ${ormVersion} of the ORM`] : []),
    ...Object.entries(compilerOptions).map(([name, value]) => `\`"${name}": ${JSON.stringify(value)}\``),
    ...(sql ? ["this database"] : []),
  ];
  if (assumed.length === 0) return [];
  const sentence = `The examples assume ${new Intl.ListFormat("en-GB").format(assumed)}`;
  return sql ? [`${sentence}:`, fenced("sql", sql)] : [`${sentence}.`];
}

function fenced(language: string, code: string): string {
  return `\`\`\`${language}\n${code.trim()}\n\`\`\``;
}
