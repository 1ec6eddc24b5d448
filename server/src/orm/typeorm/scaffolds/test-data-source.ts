/** The data source that a test runs on. It never changes the schema, whatever the project's own is told to do. */
import { posix } from "node:path";
import type { Entity } from "../../../model/entity";
import type { DeclarationRef } from "../../../model/facts";
import { ifKnown } from "../../../model/unknown";
import { flagOption, option, present, textOption } from "../../../model/values";
import { addressLines, reachableFrom } from "../../scaffolds/repository-test";
import { fromOrm, type ScaffoldContext } from "./context";
import type { NewFile } from "../../scaffolds/new-file";

export interface TestDataSource {
  lines: string[];
  notes: string[];
}

const schemaChanges = ["synchronize", "dropSchema", "migrationsRun"];
const starters = ["initialize", "createConnection"];

/** A module that starts a data source while it loads would do so with the project's own options. */
function importableDataSource({ source, unit }: ScaffoldContext): DeclarationRef | undefined {
  return unit
    .definitions()
    .flatMap(({ at }) => source.constantsIn(at.file).map((ref) => ({ ref, at })))
    .find(({ ref, at }) => {
      const value = source.valueOf(ref);
      const isDefinition = value.kind === "call" && value.callee.name === "DataSource" && source.declares(ref, at);
      return isDefinition && source.isExported(ref) && !source.callerOnLoad(ref.file, starters);
    })?.ref;
}

function refuseIfStartedBy(entities: Entity[], { source, unit }: ScaffoldContext): void {
  const mayChange = unit.definitions().some(({ options }) => schemaChanges.some((key) => flagOption(options, key)));
  for (const { ref, name } of mayChange ? entities : []) {
    const starter = source.callerOnLoad(ref.file, starters);
    if (!starter) continue;
    const cause = `Importing ${name} loads ${posix.basename(starter)}, which starts a data source that may change the schema.`;
    throw new Error(`${cause} Move the call of initialize() out of it first.`);
  }
}

/** The options that decide what the tables and columns are called. */
function namingOptions(file: NewFile, { options, source }: ScaffoldContext): TestDataSource {
  const lines = ["schema", "entityPrefix"].flatMap((key) => {
    const value = ifKnown(textOption(options, key));
    return value === undefined ? [] : [`\t${key}: ${file.text(value)},`];
  });
  const given = present(option(options, "namingStrategy"));
  const isBare = (given?.kind === "call" || given?.kind === "instance") && given.args.length === 0;
  const made = isBare && (given.kind === "call" ? given.callee : source.isExported(given.ref) && given.ref);
  if (made) lines.push(`\tnamingStrategy: new ${file.nameOf(made, "value")}(),`);
  return { lines, notes: given && !made ? ["Give the test's data source your naming strategy, if you have one."] : [] };
}

function ownDataSource(listed: string[], file: NewFile, context: ScaffoldContext): TestDataSource {
  const { info, options, driver } = context;
  if (!info.dialect)
    throw new Error("The test needs to know the database. Set the unit's dialect in entity-lens.json.");
  const type = ifKnown(textOption(options, "type")) ?? driver.optionTypes[0]!;
  const [key, what] = driver.attachesFiles ? ["database", "path"] : ["url", "URL"];
  const naming = namingOptions(file, context);
  const { lines, advice } = addressLines(file, what);
  return {
    lines: [
      ...lines,
      `const database = new ${file.nameOf(fromOrm("DataSource"), "value")}({`,
      `\ttype: ${file.text(type)},`,
      `\t${key}: address,`,
      ...naming.lines,
      ...listed,
    ],
    notes: [`No exported data source can be imported without starting it. ${advice}`, ...naming.notes],
  };
}

/** Declares `database`. */
export function testDataSource(entity: Entity, file: NewFile, context: ScaffoldContext): TestDataSource {
  const { unit, options, driver } = context;
  const needed = reachableFrom(entity, context, context.resolve);
  refuseIfStartedBy(needed, context);
  const listed = (): string[] => {
    const names = needed.map(({ ref }) => file.nameOf(ref, "value"));
    return file.list("\tentities: [", names.sort(), "],");
  };
  const noExtensions = driver.extensionsFor ? ["\tinstallExtensions: false,"] : [];
  const exported = importableDataSource(context);
  if (!exported) {
    const { lines, notes } = ownDataSource(listed(), file, context);
    return { notes, lines: [...lines, ...noExtensions, "});"] };
  }

  const own = `${file.nameOf(exported, "value")}.options`;
  const isInMemory = textOption(options, "database") === ":memory:";
  // A pattern is loaded past the test runner, and gives other classes than the test has, if it loads at all.
  const isByClass = unit.registration() === "classes" && unit.definitions().length === 1;
  const lines = [
    "// The project's options, without those that change the schema on start.",
    `const database = new ${file.nameOf(fromOrm("DataSource"), "value")}({`,
    `\t...${own},`,
    ...(isByClass
      ? []
      : ["\t// TypeORM would load file patterns past the test runner.", ...listed(), "\tsubscribers: [],"]),
    `\tsynchronize: ${isInMemory ? `${own}.database === ${file.text(":memory:")}` : "false"},`,
    "\tdropSchema: false,",
    "\tmigrationsRun: false,",
    "\tmigrations: [],",
    "\tcache: false,",
    ...noExtensions,
    noExtensions.length > 0 ? `} as ${file.nameOf(fromOrm("DataSourceOptions"), "type")});` : "});",
  ];
  return { lines, notes: [] };
}
