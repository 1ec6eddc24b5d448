import { explanationOf, ruleIds } from "../workspace/explanations";

export function explain(rule: string | undefined): void {
  if (rule !== undefined) return void process.stdout.write(`# ${rule}\n\n${explanationOf(rule).markdown}\n`);
  const width = Math.max(...ruleIds().map((id) => id.length));
  const lines = ruleIds().map((id) => `${id.padEnd(width)}  ${explanationOf(id).summary}\n`);
  process.stdout.write(lines.join(""));
}
