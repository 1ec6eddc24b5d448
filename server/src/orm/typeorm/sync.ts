/** What `synchronize` and `migration:generate` make of a difference. */
import { columnsOf } from "../../model/entity";
import { asOptions, flagOption, option, textOption } from "../../model/values";
import type { Sync } from "../sync";
import type { DriverContext } from "./drivers/driver";
import { readText, uniqueNameIn } from "./print/reading/sqlite-text";
import type { SchemaContext } from "./schema/context";

/** Beyond these, a constraint with the right name is taken to be right. */
const noticed: Record<string, string[] | undefined> = {
  "primary-key": ["columns"],
  index: ["columns", "unique", "method"],
  "foreign-key": ["target", "onDelete", "onUpdate"],
};

const optionNames: Record<string, string[] | undefined> = {
  type: ["type", "array"],
  precision: ["precision", "scale"],
  unsigned: ["unsigned", "zerofill"],
  generation: ["generated", "generatedIdentity"],
  computed: ["asExpression", "generatedType"],
  enumValues: ["enum"],
  keyOnDelete: ["onDelete"],
  keyOnUpdate: ["onUpdate"],
  method: ["type", "fulltext", "spatial"],
  "primary-key": ["primaryKeyConstraintName"],
  "foreign-key": ["createForeignKeyConstraints"],
};

export function syncOf(context: () => SchemaContext): Sync {
  const noticesInColumn: Sync["noticesInColumn"] = (aspect, wanted, actual) =>
    // One kind of counter is as good as another.
    !(aspect === "generation" && wanted.generation && actual.generation) &&
    !context().driver.sync.overlooks(aspect, wanted);
  return {
    label: "TypeORM",
    changers: "A TypeORM sync or generated migration",
    optionsFor: (topic) => optionNames[topic] ?? [topic],
    runsAtStart: () => flagOption(context().options, "synchronize") === true,
    recreatesFor: (wanted, actual, aspects) =>
      aspects.filter(
        (aspect) =>
          noticesInColumn(aspect, wanted, actual) && context().driver.sync.recreates(aspect, wanted, actual, context()),
      ),
    noticesInColumn,
    noticesInConstraint: (of, aspect) => noticed[of]?.includes(aspect) ?? false,
    dropsUndeclared: () => true,
    // It finds these by their columns.
    onOtherName: (of, actual) =>
      of === "primary-key" || (of === "unique" && "columns" in actual && actual.columns.length === 1)
        ? undefined
        : "rebuilds it",
    readsBack(constraint, live, { wordings }) {
      // Where the database keeps a table's statement, that is where TypeORM looks for names.
      const statement = wordings?.find(({ name, create }) => create !== undefined && name === live.name)?.create;
      if (statement === undefined) return true;
      const written = readText(statement);
      if ("columns" in constraint) return uniqueNameIn(written, constraint) === constraint.name;
      return constraint.name !== undefined && written.checks.includes(constraint.name);
    },
    seesRename({ implied: { columns, origin }, live, changedColumns }) {
      // TypeORM counts virtual columns among the entity's.
      const virtual =
        origin?.role === "entity" ? columnsOf(origin.entity).filter(({ role }) => role === "virtual") : [];
      return changedColumns === 1 && columns.length + virtual.length === live.columns.length;
    },
    insertsDefaults: () => context().driver.sync.insertsDefaults,
    loadsByName(property) {
      const select = property?.options.entries.get("select");
      return select?.kind !== "literal" || select.value !== false;
    },
    isBookkeeping: (table) => bookkeeping(context()).includes(table),
  };
}

function bookkeeping({ options }: DriverContext): unknown[] {
  const cache = option(options, "cache");
  return [
    "migrations",
    "typeorm_metadata",
    "query-result-cache",
    // It comes with PostGIS, which TypeORM installs on connecting.
    "spatial_ref_sys",
    textOption(options, "migrationsTableName"),
    textOption(options, "metadataTableName"),
    textOption(asOptions(cache, options.at), "tableName"),
  ];
}
