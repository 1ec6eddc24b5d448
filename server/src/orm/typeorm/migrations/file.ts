import type { Direction } from "../../../model/migration";
import { comment, indented, linesOf, styleOf, textOf, wordsIn, type Style } from "../../migration-text";
import type { MigrationDraft } from "../../migrations";

const TIMESTAMP = /(?<!\d)\d{13}(?!\d)/g;

export function printMigration(draft: MigrationDraft): { name: string; text: string } {
  const { up, down, neighbours, remarks } = draft;
  const style = styleOf(draft.sample);
  const { quote, end } = style;
  // TypeORM runs migrations in the order of the timestamps that end their names.
  const earlier = neighbours.flatMap((name) => name.match(TIMESTAMP) ?? []).map(Number);
  const timestamp = Math.max(draft.now, ...earlier.map((each) => each + 1));
  const words = wordsIn(draft.title) ?? ["Migration"];
  const title = words.map((word) => word.replace(/^./u, (first) => first.toUpperCase())).join("");
  const className = `${title.replace(/^\d/, "Migration$&").replace(/\P{ID_Continue}/gu, "")}${timestamp}`;
  const usesKebab = neighbours.some((name) => /^\d{13}-[a-z\d]+(-[a-z\d]+)+\./.test(name));

  const foreignKeys = up.foreignKeys ?? down.foreignKeys;
  const isWrapped = ({ transactional, steps }: Direction): boolean => transactional && steps.length > 0;
  const method = (name: string, direction: Direction): string[] => {
    const body = direction.steps.flatMap((step) => linesOf(step, (sql) => `await queryRunner.query(${sql})${end}`));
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
  const text = textOf(lines, style);
  return { name: `${timestamp}-${usesKebab ? words.join("-").toLowerCase() : title}.ts`, text };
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
