/** Judges any folders of entities. docs/conformance.md has the usage. */
import { readdirSync, readFileSync, realpathSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { normalizeSlashes } from "../../../server/src/model/paths";
import { typeormVersions } from "../../support/real-typeorm";
import { openBench } from "./benches";
import { createCache, hashOf } from "./cache";
import { compileModels } from "./models";
import { readFolder } from "./ours";
import { judge, type Verdict } from "./verdict";

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    dialect: { type: "string", multiple: true, default: ["sqlite", "postgres", "mariadb"] },
    typeorm: { type: "string", multiple: true, default: typeormVersions },
    cache: { type: "string", default: join(homedir(), ".cache", "entity-lens-conformance") },
    verbose: { type: "boolean", default: false },
  },
});
if (positionals.length === 0) {
  console.error("Usage: npm run conformance -- [--dialect D] [--typeorm VERSION] [--cache DIR] [--verbose] DIR…");
  process.exit(2);
}

function readerHash(dialect: string) {
  const folder = fileURLToPath(
    new URL(`../../../server/src/db/${dialect.replace("mariadb", "mysql")}`, import.meta.url),
  );
  const files = readdirSync(folder).filter((name) => name !== "ddl.ts");
  return hashOf(files.map((name) => readFileSync(join(folder, name), "utf8")));
}

const dirs = positionals.map((dir) => normalizeSlashes(realpathSync(resolve(process.env.INIT_CWD ?? ".", dir))));
const models = compileModels(dirs, createCache(join(flags.cache, "models")));

async function sweep(dialect) {
  const cache = createCache(join(flags.cache, dialect));
  const reader = readerHash(dialect);
  const bench = await openBench(dialect);
  const verdicts = new Map(flags.typeorm.map((version) => [version, [] as Verdict[]]));
  try {
    for (const [index, model] of models.entries()) {
      const asUnit = readFolder(model.dir);
      for (const [version, all] of verdicts) {
        const verdict = await judge(model, bench, { version }, { cache, asUnit, reader });
        all.push(verdict);
        const { typeorm, reason, faults } = verdict;
        if (faults.length === 0 && (typeorm === "settles" || !flags.verbose)) continue;
        const lines = [...(reason ? [`TypeORM: ${reason}`] : []), ...faults.slice(0, flags.verbose ? Infinity : 6)];
        console.log([`${model.dir} ${dialect} ${version} ${typeorm}`, ...lines].join("\n  "));
      }
      if (index % 100 === 99) console.error(`${dialect}: ${index + 1} of ${models.length}`);
    }
  } finally {
    await bench.close();
  }
  return [...verdicts].map(([version, all]) => summaryOf(dialect, version, all));
}

function summaryOf(dialect: string, version: string, all: Verdict[]) {
  const count = (kind: Verdict["typeorm"], agreeing = false) =>
    all.filter(({ typeorm, faults }) => typeorm === kind && !(agreeing && faults.length > 0)).length;
  // A withheld folder might have settled, so it counts against us.
  const judged = count("settles") + count("withheld");
  const agree = count("settles", true);
  return {
    dialect,
    version,
    fails: count("fails"),
    "unsettled (alike)": `${count("unsettled")} (${count("unsettled", true)})`,
    withheld: count("withheld"),
    settles: count("settles"),
    agree,
    share: judged === 0 ? "" : `${((100 * agree) / judged).toFixed(1)}%`,
  };
}

const rows = (await Promise.all(flags.dialect.map(sweep))).flat();
console.table(rows);
process.exitCode = rows.every(({ agree, settles }) => agree === settles) ? 0 : 1;
