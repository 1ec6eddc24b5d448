/** Puts each case before our rules and the real MikroORM, as it is and after each of its fixes. */
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { textEditsFor } from "../../../../server/src/source/edits";
import { createWorkspace } from "../../../../server/src/workspace/workspace";
import { applyEdits } from "../../../support/edits";
import { databaseWith } from "../../../support/live";
import { findingsOf, writeFiles } from "../../../support/project";
import {
  compileForMikroOrm,
  mikroOrmReleases,
  runMikroOrm,
  withMikroOrmImports,
} from "../../../support/real-mikro-orm";

export interface Case {
  /** The text that the one finding marks is between « and ». Without them, the case must be quiet and work. */
  code: string;
  /** The rule, and the severity unless it is an error. */
  finds?: string;
  /** What MikroORM says of the code, or what `use` gives. */
  trouble?: RegExp;
  fixes?: string[];
  only?: 6 | 7;
  provider?: "reflect" | "none" | "ts-morph";
  dialect?: "sqlite" | "postgres" | "mariadb";
  es?: boolean;
  options?: object;
  /** Runs once the schema is made, and gives a trouble or nothing. */
  use?: (tools) => unknown;
}

export const key = "@PrimaryKey({ type: 'integer' }) id!: number;";

export function entity(name, members = "", options = "") {
  return `@Entity(${options})\nexport class ${name} {\n  ${key}\n  ${members}\n}\n`;
}

const providers = {
  reflect: (version) => ["ReflectMetadataProvider", version === 6 ? "core" : "decorators/legacy"],
  "ts-morph": () => ["TsMorphMetadataProvider", "reflection"],
  none: () => ["MetadataProvider", "core"],
};

function projectFiles(version, { provider = "reflect", dialect = "sqlite", es = false, options = {} }) {
  const [name, module] = providers[provider](version);
  const legacy = { experimentalDecorators: !es, emitDecoratorMetadata: !es };
  return {
    "package.json": JSON.stringify({ name: "fixture", dependencies: { "@mikro-orm/core": mikroOrmReleases[version] } }),
    "tsconfig.json": JSON.stringify({
      compilerOptions: { strict: true, target: "ES2021", ...legacy },
      include: ["src"],
    }),
    "mikro-orm.config.ts": `import { defineConfig } from "@mikro-orm/${dialect === "postgres" ? "postgresql" : dialect}";
      import { ${name} } from "@mikro-orm/${module}";
      export default defineConfig({ entities: ["./src/*.ts"], metadataProvider: ${name}, ...${JSON.stringify(options)} });`,
    "src/model.ts": "export {};",
  };
}

export function createBench(version, cases: [string, Case][]) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "entity-lens-"))).replaceAll("\\", "/");
  const workspaces = new Map();

  function workspaceFor({ provider, dialect, es, options }: Case) {
    const setup = JSON.stringify({ provider, dialect, es, options });
    if (!workspaces.has(setup)) {
      const dir = `${root}/unit${workspaces.size}`;
      writeFiles(dir, projectFiles(version, JSON.parse(setup)));
      workspaces.set(setup, [createWorkspace({ folders: [dir], trusted: true }), `${dir}/src/model.ts`]);
    }
    return workspaces.get(setup);
  }

  function analyse(each: Case, index) {
    const [workspace, file] = workspaceFor(each);
    const look = (text, name) => {
      workspace.setDocument(file, text);
      const failures = workspace.check().problems.filter(({ code }) => code !== "db-unavailable");
      const path = `${each.es ? "es" : "legacy"}/src/case${index}-${name}.ts`;
      writeFiles(root, { [path]: text });
      return { text, path: `${root}/${path}`, failures, findings: findingsOf(workspace) };
    };
    const code = withMikroOrmImports(each.code.replace(/[«»]/g, ""), version);
    const before = look(each.es ? code.replace("decorators/legacy", "decorators/es") : code, "before");
    const after = before.findings
      .flatMap(({ fixes }) => fixes)
      .map(({ title, changes }, count) => {
        const textOf = (wanted) => (wanted === file ? before.text : undefined);
        return { title, ...look(applyEdits(textEditsFor(changes, textOf), textOf)[file] ?? before.text, count) };
      });
    return { before, after };
  }

  const results = new Map(cases.map(([name, each], index) => [name, analyse(each, index)]));
  const programs = new Map(
    [...new Set(cases.map(([, { es }]) => Boolean(es)))].map((es) => {
      const dir = `${root}/${es ? "es" : "legacy"}`;
      writeFiles(dir, projectFiles(version, { es }));
      // The fixes are spelt alike in both versions, and checking types is slow.
      return [es, compileForMikroOrm(dir, version, { typeCheck: version === 7 && !es })];
    }),
  );

  /** Empty when MikroORM starts, makes a schema that settles on a server, and does what the case asks. */
  async function troubleOf({ es, provider, dialect = "sqlite", options, use }: Case, { path }) {
    const compiled = programs.get(Boolean(es));
    const program = { roots: [path], modules: { [path]: compiled.program.modules[path] } };
    const url = dialect === "sqlite" ? undefined : (await databaseWith(dialect)).url;
    const { value, error } = await runMikroOrm(
      { ...compiled, program },
      { url, provider, options, input: { use: use?.toString(), mustSettle: url !== undefined } },
      async (tools, { use, mustSettle }) => {
        await tools.createSchema();
        return (
          (mustSettle && (await tools.pending()).join()) ||
          (use && (await new Function(`return ${use}`)()(tools))) ||
          ""
        );
      },
    );
    return error ? `${error.phase}: ${error.message}` : String(value);
  }

  return {
    results,
    troubleOf,
    typeErrorsOf: ({ path }) => programs.get(false).typeErrors.filter((line) => path.endsWith(line.split(":")[0])),
    async close() {
      for (const [workspace] of workspaces.values()) await workspace.close();
      rmSync(root, { recursive: true, force: true });
    },
  };
}
