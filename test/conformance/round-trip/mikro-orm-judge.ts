/** The round trip for MikroORM. Its configuration gets the settings that the generator asks for, and no others. */
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { draftSteps } from "../../../server/src/generate/entities";
import { defaultConventions } from "../../../server/src/model/conventions";
import { normalizeSlashes } from "../../../server/src/model/paths";
import { finish } from "../../../server/src/model/steps";
import { schemaAt, unitIn } from "../../support/generation";
import { writeFiles } from "../../support/project";
import { mikroOrmReleases, realMikroOrm } from "../../support/real-mikro-orm";
import { createDatabase, findingsIn, unformatted } from "./judge";

const legacy = { experimentalDecorators: true, emitDecoratorMetadata: true };

export const styles = {
  6: { version: 6, decorators: legacy, provider: "reflect" },
  7: { version: 7, decorators: legacy, provider: "reflect" },
  "7-es": { version: 7, decorators: {}, provider: "none" },
};

const drivers = { sqlite: "sqlite", postgres: "postgresql", mariadb: "mariadb" };

function configFor(kind, { version, provider }, schemaGenerator) {
  const from = version === 6 ? "@mikro-orm/core" : "@mikro-orm/decorators/legacy";
  return `import { defineConfig } from "@mikro-orm/${drivers[kind]}";
    ${provider === "reflect" ? `import { ReflectMetadataProvider } from "${from}";` : ""}
    export default defineConfig({
      entities: ["./src/*.ts"],
      ${provider === "reflect" ? "metadataProvider: ReflectMetadataProvider," : ""}
      schemaGenerator: ${JSON.stringify(schemaGenerator)},
    });`;
}

async function judge(kind, style, dir: string, url: string, { schema, dialect }) {
  const { version, decorators, provider } = styles[style];
  writeFiles(dir, {
    "package.json": JSON.stringify({
      name: "round-trip",
      dependencies: { "@mikro-orm/core": mikroOrmReleases[version] },
    }),
    "tsconfig.json": JSON.stringify({
      compilerOptions: { strict: true, target: "ES2022", ...decorators },
      include: ["src"],
    }),
  });
  const options = { ...defaultConventions, importExtension: ".js", folder: `${dir}/src` };
  const printed = finish(unitIn(dir, "mikro-orm").printSteps(finish(draftSteps(schema, dialect)), options));
  const texts = Object.fromEntries(printed.files.map(({ name, text }) => [name, text]));
  const schemaGenerator = Object.fromEntries(printed.settings.map(({ name, value }) => [name, value]));
  writeFiles(`${dir}/src`, texts);
  writeFiles(dir, { "mikro-orm.config.ts": configFor(kind, styles[style], schemaGenerator) });

  const { value, error, typeErrors } = await realMikroOrm(
    dir,
    version,
    { url, provider, typeCheck: true, options: { schemaGenerator } },
    async ({ pending, loadFailures }) => ({
      failures: await loadFailures(),
      pending: await pending().catch((error) => [`throws: ${error.stack}`]),
    }),
  );
  const faults = {
    typeErrors,
    // `check` counts such an index as unknown, which is no finding.
    findings: (await findingsIn(dir, url)).filter((line) => !line.includes("made by a statement of its own")),
    unformatted: await unformatted(printed.files),
    ...(value ?? { failures: [`does not start: ${error.message}`], pending: [] }),
  };
  return { version: style, schema, printed: { ...printed, texts }, faults };
}

export async function mikroOrmRoundTrip(kind, sql: string, wanted = Object.keys(styles)) {
  const home = normalizeSlashes(realpathSync(mkdtempSync(join(tmpdir(), "entity-lens-"))));
  let database;
  try {
    database = await createDatabase(kind, sql, home);
    const live = await schemaAt(database.url);
    const results = [];
    for (const style of wanted) results.push(await judge(kind, style, `${home}/${style}`, database.url, live));
    return results;
  } finally {
    await database?.drop();
    rmSync(home, { recursive: true, force: true });
  }
}
