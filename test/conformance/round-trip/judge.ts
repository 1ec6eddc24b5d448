/** The round trip: entities are generated from a database, and then held against it by the real TypeORM and by our rules. */
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { format } from "prettier";
import ts from "typescript";
import { defaultConventions } from "../../../server/src/model/conventions";
import { normalizeSlashes } from "../../../server/src/model/paths";
import { createWorkspace } from "../../../server/src/workspace/workspace";
import { compile, ownModules } from "../../support/compile";
import { print, schemaAt, unitIn } from "../../support/generation";
import { writeFiles } from "../../support/project";
import { packages, typeormVersions } from "../../support/real-typeorm";
import { freshDatabase } from "../../support/servers";
import { runSql } from "../../support/sqlite";

const compilerOptions = { strict: true, target: "ES2022", experimentalDecorators: true, emitDecoratorMetadata: true };

/** A script for the `mysql` client may change its delimiter, which the server does not need. */
function withoutDelimiters(sql: string) {
  const [head, ...parts] = sql.split(/^DELIMITER +(\S+).*$/m);
  return head + parts.map((part, index) => (index % 2 ? part.replaceAll(parts[index - 1], ";") : "")).join("");
}

/** A dump names roles that this server does not have. */
function withoutRoles(sql: string) {
  return sql.replace(/^(ALTER .* OWNER TO|GRANT|REVOKE) .*;$/gm, "");
}

export async function createDatabase(kind, sql: string, home: string) {
  if (kind === "sqlite") {
    const database = `${home}/app.sqlite`;
    runSql(database, sql);
    return { url: `sqlite:${database}`, typeormOptions: { type: "better-sqlite3", database }, drop() {} };
  }
  const database = await freshDatabase(kind);
  await database.run(kind === "mariadb" ? withoutDelimiters(sql) : withoutRoles(sql));
  // A dump leaves these empty, and they cannot be read until they are filled.
  const unfilled = "SELECT format('%I.%I', schemaname, matviewname) AS name FROM pg_matviews WHERE NOT ispopulated";
  for (const { name } of kind === "postgres" ? await database.query(unfilled) : [])
    await database.run(`REFRESH MATERIALIZED VIEW ${name}`);
  return database;
}

export async function findingsIn(dir: string, url: string) {
  const workspace = createWorkspace({ folders: [dir], trusted: true, overrides: { url } });
  try {
    await workspace.connect();
    const { findings, problems, unknowns } = workspace.check();
    const failed = workspace.connections().filter(({ state }) => state !== "connected");
    return [
      ...[...findings.values()].flat().map((it) => `${basename(it.at.file)} ${it.severity} ${it.rule}: ${it.message}`),
      ...[...problems, ...unknowns, ...failed].map((each) => JSON.stringify(each)),
    ];
  } finally {
    await workspace.close();
  }
}

/** Gives the type errors, and a folder for each kind of module. */
function build(dir: string, version: string, files) {
  const { output, errors } = compile(dir, { aliases: { typeorm: packages[version] }, typeCheck: true });
  const asModule = (text) => ts.transpileModule(text, { compilerOptions: { ...compilerOptions, module: "ESNext" } });
  const builds = {
    commonjs: [...output].map(([file, text]) => [basename(file), text]),
    module: files.map(({ name, text }) => [name, asModule(text).outputText]),
  };
  const out = `${dir}-built`;
  mkdirSync(`${out}/node_modules`, { recursive: true });
  symlinkSync(join(ownModules, packages[version]), `${out}/node_modules/typeorm`, "junction");
  for (const [type, texts] of Object.entries(builds)) {
    const scripts = Object.fromEntries(texts.map(([name, text]) => [name.replace(/ts$/, "js"), text]));
    writeFiles(`${out}/${type}`, { "package.json": JSON.stringify({ type }), ...scripts });
  }
  return { errors, folders: Object.keys(builds).map((type) => `${out}/${type}`) };
}

export async function unformatted(files) {
  const formatted = await Promise.all(files.map(({ text }) => format(text, { parser: "typescript" })));
  return files.filter(({ text }, index) => text !== formatted[index]).map(({ name }) => name);
}

/** With `knowsVersion` each version gets code of its own, as in a project. Otherwise both judge the same code. */
export async function roundTrip(kind, sql: string, { knowsVersion = false, versions = typeormVersions } = {}) {
  const home = normalizeSlashes(realpathSync(mkdtempSync(join(tmpdir(), "entity-lens-"))));
  let database;
  try {
    database = await createDatabase(kind, sql, home);
    const live = await schemaAt(database.url);
    const runs = [];
    for (const version of versions) {
      const dir = `${home}/${version}`;
      writeFiles(dir, {
        "package.json": JSON.stringify({ name: "round-trip", dependencies: { typeorm: version } }),
        "tsconfig.json": JSON.stringify({ compilerOptions }),
      });
      const unit = knowsVersion ? unitIn(dir) : undefined;
      const printed = print(live, {}, { ...defaultConventions, importExtension: ".js", folder: dir }, unit);
      writeFiles(dir, printed.texts);
      const { errors: typeErrors, folders } = build(dir, version, printed.files);
      const findings = await findingsIn(dir, database.url);
      const isRepeat = runs.length > 0 && !knowsVersion;
      const faults = { typeErrors, findings, unformatted: isRepeat ? [] : await unformatted(printed.files) };
      runs.push({ version, printed, folders, faults });
    }
    const options = database.typeormOptions;
    const jobs = runs.flatMap(({ folders }) => folders.map((dir, index) => ({ dir, options, loads: index === 1 })));
    const script = fileURLToPath(new URL("start.mjs", import.meta.url));
    const answer = execFileSync(process.execPath, [script], { input: JSON.stringify(jobs), maxBuffer: 2 ** 28 });
    const verdicts = JSON.parse(String(answer));
    return runs.map(({ version, printed, faults }, index) => {
      const [commonjs, esm] = verdicts.slice(2 * index);
      const pending = esm.pending.length > 0 ? esm.pending : commonjs.pending;
      const failures = [...new Set([...commonjs.failures, ...esm.failures])];
      return { version, schema: live.schema, printed, faults: { ...faults, failures, pending } };
    });
  } finally {
    await database?.drop();
    rmSync(home, { recursive: true, force: true });
  }
}

export const faultless = { typeErrors: [], findings: [], unformatted: [], failures: [], pending: [] };
