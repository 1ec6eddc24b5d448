/** Judges any SQL scripts. docs/conformance.md has the usage. */
import { readFileSync } from "node:fs";
import { basename, resolve } from "node:path";
import { parseArgs } from "node:util";
import { writeFiles } from "../../support/project";
import { typeormVersions } from "../../support/real-typeorm";
import { roundTrip } from "./judge";
import { mikroOrmRoundTrip, styles } from "./mikro-orm-judge";
import { randomSchema } from "./random-schema";

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    dialect: { type: "string" },
    typeorm: { type: "string", multiple: true, default: typeormVersions },
    "mikro-orm": { type: "string", multiple: true, default: [] },
    seed: { type: "string", multiple: true, default: [] },
    "per-version": { type: "boolean", default: false },
    out: { type: "string" },
  },
});
const kind = flags.dialect === "mysql" ? "mariadb" : flags.dialect;
const isKnown =
  ["sqlite", "postgres", "mariadb"].includes(kind) &&
  flags.typeorm.every((it) => typeormVersions.includes(it)) &&
  flags["mikro-orm"].every((it) => it in styles);
if (!isKnown || positionals.length + flags.seed.length === 0) {
  console.error(
    "Usage: npm run round-trip -- --dialect sqlite|postgres|mariadb [--typeorm VERSION] [--mikro-orm 6|7|7-es] [--per-version] [--out DIR] [--seed N] FILE…",
  );
  process.exit(2);
}

const isMikroOrm = flags["mikro-orm"].length > 0;
const placeOf = (path: string) => resolve(process.env.INIT_CWD ?? ".", path);
const scripts = [
  ...positionals.map((file) => [basename(file), readFileSync(placeOf(file), "utf8")]),
  ...flags.seed.map((seed) => [`${kind}-${seed}`, randomSchema(kind, Number(seed))]),
];
for (const [name, sql] of scripts) {
  const results = isMikroOrm
    ? await mikroOrmRoundTrip(kind, sql, flags["mikro-orm"])
    : await roundTrip(kind, sql, { knowsVersion: flags["per-version"], versions: flags.typeorm });
  for (const { version, schema, printed, faults } of results) {
    const { files, unsynchronized, overlooked = [], skipped, settings = [], texts } = printed;
    const views = schema.tables.filter((table) => table.kind === "view").length;
    const figures = {
      tables: schema.tables.length - views,
      views,
      entities: files.filter((file) => file.kind === "entity").length,
      unsynchronized: unsynchronized.length,
      ...(isMikroOrm && { overlooked: overlooked.length }),
      skipped: skipped.length,
      pending: faults.pending.length,
    };
    const said = Object.entries(figures).map(([what, count]) => `${count} ${what}`);
    console.log(`${name}, ${isMikroOrm ? "MikroORM" : "TypeORM"} ${version}: ${said.join(", ")}`);
    if (version === results[0].version || flags["per-version"] || isMikroOrm)
      for (const [what, tables] of Object.entries({ unsynchronized, overlooked, skipped }))
        for (const { table, reason } of tables) console.log(`  ${what} ${table}: ${reason}`);
    for (const { name, value } of settings) console.log(`  needs ${name}: ${value}`);
    for (const [what, lines] of Object.entries(faults))
      for (const line of lines) console.log(`  FAULT ${what}: ${line}`);
    if (Object.values(faults).flat().length > 0) process.exitCode = 1;
    if (flags.out) writeFiles(`${placeOf(flags.out)}/${name}/${version}`, { ...texts, "schema.sql": sql });
  }
}
