import { InvalidArgumentError, Option, type Command } from "commander";
import { nonEmpty, repeated } from "./arguments";
import type { GenerateOptions } from "./generate";

export function addGenerateCommand(program: Command): void {
  program
    .command("generate")
    .description("write an entity for each table, and update those that exist")
    .requiredOption("--db <url>", "the database to read, such as sqlite:data/app.sqlite", nonEmpty)
    .requiredOption("--out <dir>", "the folder to write to", nonEmpty)
    .option("--tables <names>", "only these tables, separated by commas; * stands for any text", commaSeparated)
    .option("--dry-run", "print the changes as a diff, and write nothing")
    .optionsGroup("The code, by default as in the project around --out:")
    .option("--orm <name>", "typeorm or mikro-orm", nonEmpty)
    .option("--unit <name>", "the unit that the entities join", nonEmpty)
    .addOption(
      new Option("--naming-strategy <name>", "the data source's naming strategy").choices([
        "default",
        "snake",
        "entity-case",
      ]),
    )
    .addOption(new Option("--file-naming <case>", "how files are named").choices(["pascal", "camel", "kebab", "snake"]))
    .option("--file-suffix <suffix>", 'what comes before .ts, such as .entity or ""')
    .option("--lazy-relations", "write relations as promises, or for MikroORM as references")
    .option("--active-record", "make the entities extend BaseEntity")
    .option("--index", "export the folder's entities from an index.ts")
    .optionsGroup("Associations (all but the first may be repeated):")
    .option("--list-associations", "print those that would be generated, and write nothing")
    .option("--rename <association=name>", "name the owning side", repeated)
    .option("--rename-inverse <association=name>", "name the other side", repeated)
    .option("--one-way <association>", "write only the owning side", repeated)
    .option("--leave-out <association>", "write no relation", repeated)
    .optionsGroup("What is there already:")
    .option("--remove-missing", "remove the properties whose column the table lacks")
    .option("--ignore-existing", "generate as if the project had no entities")
    .option("--force", "overwrite files that are in the way")
    .action(async (options: GenerateOptions) => {
      const { generate } = await import("./generate");
      await generate(options);
    });
}

function commaSeparated(value: string, earlier: string[] = []): string[] {
  const names = value.split(",").map((name) => name.trim());
  if (!names.some(Boolean)) throw new InvalidArgumentError("It names no table.");
  return [...earlier, ...names.filter(Boolean)];
}
