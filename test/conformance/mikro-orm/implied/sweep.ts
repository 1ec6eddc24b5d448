/** Judges any folders of MikroORM entities. docs/conformance.md has the usage. */
import { realpathSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { normalizeSlashes } from "../../../../server/src/model/paths";
import { mikroOrmVersions } from "../../../support/real-mikro-orm";
import { openBench } from "../../implied/benches";
import { createCache } from "../../implied/cache";
import { readFolderOf } from "../../implied/ours";
import { compileMikroOrmModels, judge, type Verdict } from "./verdict";

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    dialect: { type: "string", multiple: true, default: ["sqlite", "postgres", "mariadb"] },
    "mikro-orm": { type: "string", multiple: true, default: mikroOrmVersions.map(String) },
    provider: { type: "string", default: "reflect" },
    cache: { type: "string" },
    verbose: { type: "boolean", default: false },
  },
});
if (positionals.length === 0) {
  console.error(
    "Usage: npm run conformance:mikro-orm -- [--dialect D] [--mikro-orm 6|7] [--provider P] [--cache DIR] [--verbose] DIR…",
  );
  process.exit(2);
}

const cacheFor = (name: string) => createCache(flags.cache && join(flags.cache, name));
const dirs = positionals.map((dir) => normalizeSlashes(realpathSync(resolve(process.env.INIT_CWD ?? ".", dir))));
const models = compileMikroOrmModels(dirs, cacheFor("models"));

async function sweep(dialect) {
  const cache = cacheFor(dialect);
  const bench = await openBench(dialect);
  const verdicts = new Map(flags["mikro-orm"].map((version) => [Number(version), [] as Verdict[]]));
  try {
    for (const model of models) {
      const asUnit = readFolderOf("mikro-orm", model.dir);
      for (const [version, all] of verdicts) {
        const verdict = await judge(model, bench, { version, provider: flags.provider }, { cache, asUnit });
        all.push(verdict);
        const { orm, reason, faults } = verdict;
        if (faults.length === 0 && (orm === "settles" || !flags.verbose)) continue;
        const lines = [...(reason ? [`MikroORM: ${reason}`] : []), ...faults.slice(0, flags.verbose ? Infinity : 6)];
        console.log([`${model.dir} ${dialect} ${version} ${orm}`, ...lines].join("\n  "));
      }
    }
  } finally {
    await bench.close();
  }
  return [...verdicts].map(([version, all]) => {
    const created = all.filter(({ orm }) => orm !== "fails");
    return {
      dialect,
      version,
      fails: all.length - created.length,
      creates: created.length,
      unsettled: created.filter(({ orm }) => orm === "unsettled").length,
      agree: created.filter(({ faults }) => faults.length === 0).length,
      "partly unknown": created.filter(({ faults }) => faults[0]?.startsWith("unknown")).length,
    };
  });
}

const rows = (await Promise.all(flags.dialect.map(sweep))).flat();
console.table(rows);
process.exitCode = rows.every(({ agree, creates }) => agree === creates) ? 0 : 1;
