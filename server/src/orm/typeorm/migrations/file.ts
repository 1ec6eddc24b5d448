import type { Direction, Step } from "../../../model/migration";
import type { MigrationDraft } from "../../migrations";

const TIMESTAMP = /(?<!\d)\d{13}(?!\d)/g;

/** The habits of a piece of code. */
interface Style {
  quote: string;
  end: string;
  indent: string;
  newline: string;
}

export function printMigration(draft: MigrationDraft): { name: string; text: string } {
  const { up, down, neighbours, remarks } = draft;
  const style = styleOf(draft.sample);
  const { quote, end } = style;
  // TypeORM runs migrations in the order of the timestamps that end their names.
  const earlier = neighbours.flatMap((name) => name.match(TIMESTAMP) ?? []).map(Number);
  const timestamp = Math.max(draft.now, ...earlier.map((each) => each + 1));
  const words = draft.title.match(/\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\d+|\p{Lo}+/gu) ?? ["Migration"];
  const title = words.map((word) => word.replace(/^./u, (first) => first.toUpperCase())).join("");
  const className = `${title.replace(/^\d/, "Migration$&").replace(/\P{ID_Continue}/gu, "")}${timestamp}`;
  const usesKebab = neighbours.some((name) => /^\d{13}-[a-z\d]+(-[a-z\d]+)+\./.test(name));

  const foreignKeys = up.foreignKeys ?? down.foreignKeys;
  const isWrapped = ({ transactional, steps }: Direction): boolean => transactional && steps.length > 0;
  const method = (name: string, direction: Direction): string[] => {
    const body = direction.steps.flatMap((step) => linesOf(step, end));
    const helper = direction.foreignKeys ? "withoutForeignKeys" : "inTransaction";
    // A method with nothing to run would not get past `noUnusedParameters`.
    const runs = isWrapped(direction) || direction.steps.some((step) => typeof step === "string");
    return [
      `public async ${name}(${runs ? "queryRunner: QueryRunner" : ""}): Promise<void> {`,
      ...indented(
        isWrapped(direction)
          ? [`await this.${helper}(queryRunner, async () => {`, ...indented(body), `})${end}`]
          : body,
      ),
      "}",
    ];
  };
  const members = [
    [`name = ${quote}${className}${quote}${end}`],
    method("up", up),
    method("down", down),
    ...(isWrapped(up) || isWrapped(down) ? [inTransaction(style)] : []),
    ...(foreignKeys ? [withoutForeignKeys(foreignKeys, style)] : []),
  ];
  const lines = [
    `import type { MigrationInterface, QueryRunner } from ${quote}typeorm${quote}${end}`,
    "",
    ...remarks.map(comment),
    `export class ${className} implements MigrationInterface {`,
    ...indented(members.flatMap((member, index) => (index === 0 ? member : ["", ...member]))),
    "}",
    "",
  ];
  const text = lines
    .map((line) => line.replace(/^\t+/, (tabs) => style.indent.repeat(tabs.length)))
    .join("\n")
    .replaceAll("\n", style.newline);
  return { name: `${timestamp}-${usesKebab ? words.join("-").toLowerCase() : title}.ts`, text };
}

function styleOf(sample: string): Style {
  const [, quote = '"', semicolon = ";"] = /\bfrom (["'])[^"'\n]*\1(;?)/.exec(sample) ?? [];
  return {
    quote,
    end: semicolon,
    indent: /^(\t| {2,4}(?=[^\s*]))/m.exec(sample)?.[0] ?? "  ",
    newline: /\r?\n/.exec(sample)?.[0] ?? "\n",
  };
}

/** The further lines of a statement are left alone, since they may be inside an SQL string. */
function indented(lines: string[]): string[] {
  return lines.map((line) => line && `\t${line}`);
}

function comment(text: string): string {
  return `// ${text.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, " ")}`;
}

function linesOf(step: Step, end: string): string[] {
  if (typeof step !== "string")
    return "note" in step ? [comment(step.note)] : linesOf(step.withheld, end)[0]!.split("\n").map(comment);
  const escaped = step
    .replace(/[\\`]|\$\{/g, "\\$&")
    .replace(/(?![\n\t])[\p{Cc}\p{Zl}\p{Zp}]/gu, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`);
  return [`await queryRunner.query(\`${escaped}\`)${end}`];
}

const helperParameters = "queryRunner: QueryRunner, change: () => Promise<void>";

function inTransaction({ end }: Style): string[] {
  return [
    "/** All or nothing, also where the runner starts no transaction. */",
    `private async inTransaction(${helperParameters}): Promise<void> {`,
    `\tif (queryRunner.isTransactionActive) return change()${end}`,
    `\tawait queryRunner.startTransaction()${end}`,
    "\ttry {",
    `\t\tawait change()${end}`,
    `\t\tawait queryRunner.commitTransaction()${end}`,
    "\t} catch (error) {",
    `\t\tawait queryRunner.rollbackTransaction()${end}`,
    `\t\tthrow error${end}`,
    "\t}",
    "}",
  ];
}

function withoutForeignKeys({ read, off, on }: NonNullable<Direction["foreignKeys"]>, { quote, end }: Style): string[] {
  const query = (sql: string): string => `await queryRunner.query(${quote}${sql}${quote})${end}`;
  return [
    "/**",
    " * With foreign keys on, dropping a table deletes the rows of its children. They cannot be turned off inside a",
    " * transaction, and TypeORM starts one too early when it reverts. That one is ended here and started again.",
    " */",
    `private async withoutForeignKeys(${helperParameters}): Promise<void> {`,
    `\tconst [setting]: [object] = ${query(read)}`,
    `\tif (!Number(Object.values(setting)[0])) return this.inTransaction(queryRunner, change)${end}`,
    `\tconst wasInTransaction = queryRunner.isTransactionActive${end}`,
    `\tif (wasInTransaction) await queryRunner.commitTransaction()${end}`,
    `\t${query(off)}`,
    "\ttry {",
    `\t\tawait this.inTransaction(queryRunner, change)${end}`,
    "\t} finally {",
    `\t\t${query(on)}`,
    `\t\tif (wasInTransaction) await queryRunner.startTransaction()${end}`,
    "\t}",
    "}",
  ];
}
