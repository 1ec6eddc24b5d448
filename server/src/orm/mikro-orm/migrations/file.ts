import type { Direction } from "../../../model/migration";
import { ifKnown } from "../../../model/unknown";
import { primitiveOf, textOf as textIn } from "../../../model/values";
import { comment, indented, linesOf, styleOf, textOf, wordsIn } from "../../migration-text";
import type { MigrationDraft, Migrations } from "../../migrations";
import { setting, type SchemaContext } from "../schema/context";

const STAMPED = /^(\D*)(\d{14})(?!\d)(.?).*\.[cm]?[jt]s$/;

export function printMigration(context: SchemaContext, draft: MigrationDraft): ReturnType<Migrations["print"]> {
  const style = styleOf(draft.sample);
  const { quote, end } = style;
  const emit = ifKnown(textIn(setting(context, "migrations", "emit")));
  const extension = emit === "js" || emit === "cjs" ? emit : "ts";
  const isTyped = extension === "ts";
  const { prefix, stamp, separator } = placeAfter(draft);
  const words = (wordsIn(draft.title) ?? []).map((word) => word.toLowerCase());
  const className = [`Migration${stamp}`, ...words].join("_").replace(/\P{ID_Continue}/gu, "");

  const method = (name: string, { steps }: Direction): string[] => [
    isTyped ? `override async ${name}(): Promise<void> {` : `async ${name}() {`,
    ...indented(steps.flatMap((step) => linesOf(step, (sql) => `this.addSql(${sql})${end}`))),
    "}",
  ];
  const from = `${quote}@mikro-orm/migrations${quote}`;
  const isModule = isTyped || (extension === "js" && /^import /m.test(draft.sample) && draft.sample.includes(marker));
  const lines = [
    isModule ? `import { Migration } from ${from}${end}` : `const { Migration } = require(${from})${end}`,
    "",
    ...draft.remarks.map(comment),
    `${isModule ? "export " : ""}class ${className} ${marker} {`,
    ...indented([...method("up", draft.up), "", ...method("down", draft.down)]),
    "}",
    ...(isModule ? [] : ["", `exports.${className} = ${className}${end}`]),
    "",
  ];
  return {
    name: `${[prefix + stamp, ...words].join(separator)}.${extension}`,
    text: textOf(lines, style),
    notes: snapshotNotes(context, draft.neighbours),
  };
}

export const marker = "extends Migration";

/** MikroORM runs its files in the order of their names, which `fileName` may have shaped. The last one shows how. */
function placeAfter({ neighbours, now }: MigrationDraft): { prefix: string; stamp: string; separator: string } {
  const last = neighbours
    .filter((name) => STAMPED.test(name))
    .sort()
    .at(-1);
  const [, prefix = "Migration", latest = "0", mark] = STAMPED.exec(last ?? "") ?? [];
  const present = Number(new Date(now).toISOString().replace(/\D/g, "").slice(0, 14));
  return { prefix, stamp: String(Math.max(present, Number(latest) + 1)), separator: mark === "-" ? mark : "_" };
}

/** `migration:create` compares the entities with the snapshot where there is one, and not with the database. */
function snapshotNotes(context: SchemaContext, neighbours: string[]): string[] {
  const isOff = (name: string): boolean => primitiveOf(setting(context, "migrations", name)) === false;
  const named = ifKnown(textIn(setting(context, "migrations", "snapshotName")));
  const snapshot = neighbours.find((name) => (named ? name === `${named}.json` : /^\.snapshot.*\.json$/.test(name)));
  if (snapshot === undefined || isOff("snapshot")) return [];
  const cure = isOff("snapshotOnMigrate")
    ? "Run this migration, then delete the snapshot."
    : "Run this migration first, and delete the snapshot if that does not update it.";
  return [
    `MikroORM's snapshot \`${snapshot}\` lacks these changes, so \`migration:create\` would write them again. ${cure}`,
  ];
}
