/** The ORM that a test runs on. It never changes the schema, whatever the project's own is told to do. */
import { posix } from "node:path";
import { relationsOf, type Entity } from "../../../model/entity";
import { refKey, type DeclarationRef, type Value } from "../../../model/facts";
import type { DialectId } from "../../../model/schema";
import { ifKnown } from "../../../model/unknown";
import { present, textOption } from "../../../model/values";
import type { NewFile } from "../../scaffolds/new-file";
import { addressLines, reachableFrom } from "../../scaffolds/repository-test";
import { apiName, decoratorsPackage } from "../packages";
import { pivotEntityIn, targetOf } from "../read/relations";
import type { ScaffoldContext } from "./context";
import { fromCore } from "./repository";

export interface TestOrm {
  /** What comes before the suite, and what its first hook does. They declare and set `orm`. */
  lines: string[];
  start: string[];
  notes: string[];
}

const drivers: Record<DialectId, string[]> = {
  sqlite: ["sqlite", "better-sqlite", "libsql"],
  postgres: ["postgresql"],
  mysql: ["mysql", "mariadb"],
  mariadb: ["mariadb", "mysql"],
};

/** `ensureDatabase` may also create the schema, or empty every table. */
const harmless = ["\t\tensureDatabase: false,", "\t\tensureIndexes: false,", "\t\tdisableTransactions: false,"];

/** The module, among those that a file loads, that starts MikroORM with the project's own options as it does. */
function starterOf(file: string, { source }: ScaffoldContext): string | undefined {
  const caller = source.callerOnLoad(file, ["init", "initSync"]);
  return caller && source.loadedWith(file).some((each) => source.contains(each, "MikroORM.init")) ? caller : undefined;
}

function importableConfig(context: ScaffoldContext): DeclarationRef | undefined {
  const { source, unit } = context;
  const isConfig = (value: Value): boolean =>
    value.kind === "call"
      ? apiName(value.callee) === "defineConfig"
      : value.kind === "object" && value.entries.has("driver");
  return unit
    .definitions()
    .flatMap(({ at }) => {
      const byDefault = source.links.exported(at.file, "default");
      const own = source.constantsIn(at.file).filter((ref) => source.declares(ref, at));
      return [...own, ...(byDefault?.kind === "declaration" ? [byDefault.ref] : [])];
    })
    .find((ref) => isConfig(source.valueOf(ref)) && source.isExported(ref) && !starterOf(ref.file, context));
}

/** With the pivot entities and embeddables, which MikroORM may know only by name. */
function neededBy(entity: Entity, context: ScaffoldContext): DeclarationRef[] {
  const found = new Map(reachableFrom(entity, context, context.resolve).map((each) => [refKey(each.ref), each]));
  const embeddables = new Map<string, DeclarationRef>();
  for (const each of found.values()) {
    for (const relation of relationsOf(each)) {
      const given = pivotEntityIn(relation);
      const pivot = given && ifKnown(context.resolve(given));
      for (const other of pivot ? reachableFrom(pivot, context, context.resolve) : [])
        found.set(refKey(other.ref), other);
    }
    const embeddings = each.properties.flatMap((property) => [...property.embeddedIn, property]);
    for (const embedding of embeddings.filter(({ decorator }) => decorator.name === "Embedded")) {
      const target = ifKnown(targetOf(embedding, embedding).value);
      if (typeof target === "object") embeddables.set(refKey(target), context.source.classFact(target)?.ref ?? target);
    }
  }
  const refs = [...[...found.values()].map(({ ref }) => ref), ...embeddables.values()];
  return refs.filter((ref) => context.source.isExported(ref));
}

/** The options that decide what the tables and columns are. */
function mappingOptions(file: NewFile, { options, source, isV7 }: ScaffoldContext): Pick<TestOrm, "lines" | "notes"> {
  const schema = ifKnown(textOption(options, "schema"));
  const lines = schema === undefined ? [] : [`\t\tschema: ${file.text(schema)},`];
  const notes: string[] = [];
  for (const key of ["namingStrategy", "metadataProvider"]) {
    const given = present(options.entries.get(key));
    const own = given?.kind === "class" && source.isExported(given.ref) ? given.ref : undefined;
    const external = given?.kind === "external" ? { module: given.module, name: given.name } : undefined;
    if (external?.module === decoratorsPackage && isV7) external.module += "/legacy";
    const named = own ?? external;
    if (named) lines.push(`\t\t${key}: ${file.nameOf(named, "value")},`);
    else if (given) notes.push(`Give the test your ${key}.`);
  }
  return { lines, notes };
}

function driverPackage({ info, source }: ScaffoldContext): string {
  if (!info.dialect)
    throw new Error("The test needs to know the database. Set the unit's dialect in entity-lens.json.");
  const names = drivers[info.dialect].map((name) => `@mikro-orm/${name}`);
  return names.find((name) => source.packages.versionOf(name, info.root)) ?? names[0]!;
}

export function testOrm(entity: Entity, file: NewFile, context: ScaffoldContext): TestOrm {
  const { unit, options, info, isV7 } = context;
  const needed = neededBy(entity, context);
  for (const { name, file: home } of needed) {
    const starter = starterOf(home, context);
    if (!starter) continue;
    const cause = `Importing ${name} loads ${posix.basename(starter)}, which starts MikroORM and may change the schema.`;
    throw new Error(`${cause} Move the call of init() out of it first.`);
  }
  const listed = (key: string): string[] =>
    file.list(`\t\t${key}: [`, needed.map((ref) => file.nameOf(ref, "value")).sort(), "],");
  const connecting = (orm: string, settings: string[]): string[] => [
    "function connect() {",
    `\treturn ${orm}.init({`,
    ...settings,
    ...harmless,
    "\t});",
    "}",
    "",
    "let orm: Awaited<ReturnType<typeof connect>>;",
  ];
  const start = ["orm = await connect();"];
  const config = importableConfig(context);
  if (!config) {
    const isFile = info.dialect === "sqlite";
    const orm = file.nameOf({ module: driverPackage(context), name: "MikroORM" }, "value");
    const { lines, advice } = addressLines(file, isFile ? "path" : "URL");
    const mapping = mappingOptions(file, context);
    const settings = [`\t\t${isFile ? "dbName" : "clientUrl"}: address,`, ...mapping.lines, ...listed("entities")];
    return {
      start,
      lines: [...lines, ...connecting(orm, settings)],
      notes: [`No exported configuration can be imported without starting it. ${advice}`, ...mapping.notes],
    };
  }

  // A pattern is loaded past the test runner, and gives other classes than the test has, if it loads at all.
  const isByClass = unit.registration() === "classes" && unit.definitions().length === 1;
  const settings = [
    `\t\t...${file.nameOf(config, "value")},`,
    ...(isByClass
      ? []
      : [
          "\t\t// MikroORM would load file patterns past the test runner.",
          ...listed("entities"),
          "\t\tentitiesTs: [],",
        ]),
  ];
  if (textOption(options, "dbName") === ":memory:")
    start.push(
      `if (orm.config.get(${file.text("dbName")}) === ${file.text(":memory:")}) {`,
      `\tawait orm.schema.${isV7 ? "create" : "createSchema"}();`,
      "}",
    );
  const comment = "// The project's options, without those that change the database on start.";
  return { start, lines: [comment, ...connecting(fromCore(file, "MikroORM", "value"), settings)], notes: [] };
}
