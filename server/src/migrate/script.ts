import type { Alter } from "../db/alter";
import { sqlComment } from "../db/ddl-script";
import type { Direction, Step } from "../model/migration";

/** Steps as the database's own client runs them. `remarks` go at the top. */
export function scriptOf({ steps, transactional, foreignKeys }: Direction, remarks: string[], alter: Alter): string {
  const { leadingSemicolons, charsetStatement } = alter;
  if (steps.length === 0) return remarks.map((remark) => `${sqlComment(remark)}\n`).join("");
  const isAscii = !/[^\0-\x7f]/.test(JSON.stringify(steps));
  const body = leadingSemicolons ? steps.flatMap((step, index) => [step, ...spacer(step, steps[index + 1])]) : steps;
  const framed: Step[] = [
    ...(charsetStatement && !isAscii ? [charsetStatement] : []),
    ...(foreignKeys ? [foreignKeys.off] : []),
    ...(transactional ? ["BEGIN", ...body, "COMMIT"] : body),
    ...(foreignKeys ? [foreignKeys.on] : []),
  ];
  const spell = (sql: string, index: number): string => {
    if (leadingSemicolons) return `${index === 0 ? "" : "; "}${sql}${index === framed.length - 1 ? ";" : ""}`;
    // The user's own SQL may end in a comment, which would swallow a semicolon on its line.
    return /(--|#).*$/.test(sql) ? `${sql}\n;` : `${sql};`;
  };
  const lines = framed.map((step, index) => {
    if (typeof step === "string") return spell(step, index);
    return "note" in step
      ? sqlComment(step.note)
      : spell(step.withheld, index)
          .split(/\r\n?|\n/)
          .map(sqlComment)
          .join("\n");
  });
  const heading = [...remarks, ...(leadingSemicolons ? [leadingSemicolons] : [])].map(sqlComment);
  return `${[...heading, ...lines].join("\n")}\n`;
}

/** A comment before a leading semicolon is part of the statement above it, whose text the database may keep. */
function spacer(step: Step, next: Step | undefined): Step[] {
  const idle = "SELECT 0 LIMIT 0";
  const sql = typeof step === "string" ? step : "withheld" in step ? step.withheld : "";
  if (typeof next !== "object" || !("note" in next) || !/^(CREATE|ALTER)/.test(sql)) return [];
  return [typeof step === "string" ? idle : { withheld: idle }];
}
