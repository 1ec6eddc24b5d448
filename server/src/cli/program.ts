import { Command, CommanderError, Option } from "commander";
import { version } from "../../../package.json";
import { tuneForOneCheck } from "../workspace/v8-flags";
import { nonEmpty, repeated, wholeNumber } from "./arguments";
import type { CheckOptions } from "./check";
import type { DdlOptions } from "./ddl";
import type { DiagramOptions } from "./diagram";
import type { DiffOptions } from "./diff";
import { ExitCode } from "./exit-code";
import { addGenerateCommand } from "./generate-command";
import { tell } from "./terminal";
import { writers } from "./writers/writers";

/** Each command loads its code when it runs, so that `--help` does not wait for the compiler. */
export async function run(argv: string[]): Promise<ExitCode> {
  let exitCode: ExitCode = ExitCode.clean;
  const program = new Command("entity-lens")
    .description(
      "Checks TypeORM and MikroORM entities, holds them against the database, and generates them from tables.",
    )
    .version(version)
    .addHelpText("after", "\nExit codes: 0 no errors, 1 errors found, 2 could not do the job.")
    .configureOutput({ outputError: (text, write) => write(text.replace(/:\/\/\S*@/g, "://…@")) })
    .exitOverride();

  program
    .command("check")
    .description("report mistakes in mappings, queries and transactions, and differences from the database")
    .argument("[dir]", "the project's folder", ".")
    .option("--db <url>", "the database to check against, such as sqlite:data/app.sqlite", nonEmpty)
    .option("--dialect <name>", "sqlite, postgres, mysql or mariadb, instead of what the project says", nonEmpty)
    .option("--unit <name>", "check only this unit", nonEmpty)
    .addOption(new Option("--format <format>", "how to print findings").choices(Object.keys(writers)).default("pretty"))
    .option("--show-unknown", "list what cannot be worked out without running the code")
    .option("--fix", "make the fixes that leave the schema as it is, and report what remains")
    .option("--max-warnings <count>", "exit with 1 if there are more warnings than this", wholeNumber)
    .addOption(new Option("--watch", "check again whenever a file or the database changes").conflicts("fix"))
    .action(async (dir: string, options: CheckOptions) => {
      const { check } = await import("./check");
      tuneForOneCheck();
      exitCode = await check(dir, options);
    });

  program
    .command("explain")
    .description("print what a rule reports, with examples, or list the rules")
    .argument("[rule]", "the rule's id, such as missing-primary-key")
    .action(async (rule: string | undefined) => {
      const { explain } = await import("./explain");
      explain(rule);
    });

  program
    .command("ddl")
    .description("print the SQL that creates the schema that the entities imply")
    .argument("[dir]", "the project's folder", ".")
    .option("--dialect <name>", "sqlite, postgres, mysql or mariadb, instead of what the project says", nonEmpty)
    .option("--unit <name>", "the unit to print, where there are several", nonEmpty)
    .action(async (dir: string, options: DdlOptions) => {
      const { ddl } = await import("./ddl");
      exitCode = ddl(dir, options);
    });

  program
    .command("diff")
    .description("print the SQL that takes the database to the implied schema, or write it as a migration")
    .argument("[dir]", "the project's folder", ".")
    .option("--db <url>", "the database to compare with, such as sqlite:data/app.sqlite", nonEmpty)
    .option("--unit <name>", "the unit, where there are several", nonEmpty)
    .option("--allow-data-loss", "do not comment out the statements that can lose data")
    .option("--migration [dir]", "write a migration into this folder, or else the project's own", nonEmpty)
    .option("--name <words>", "what to call the migration", nonEmpty)
    .option("--accept-rename <name>", "rename this table or enum value as offered; may be repeated", repeated)
    .option("--decline-rename <name>", "do not rename this column; may be repeated", repeated)
    .action(async (dir: string, options: DiffOptions) => {
      const { diff } = await import("./diff");
      exitCode = await diff(dir, options);
    });

  addGenerateCommand(program);

  program
    .command("diagram")
    .description("print an entity-relationship diagram of the entities, or else of the database")
    .argument("[dir]", "the project's folder", ".")
    .option("--db <url>", "the database to mark drift against, or to draw where there are no entities", nonEmpty)
    .option("--unit <name>", "the unit to draw, where there are several", nonEmpty)
    .addOption(new Option("--format <format>", "what to print").choices(["mermaid", "svg", "dbml"]).default("mermaid"))
    .option("--around <name>", "draw only the neighbourhood of this entity or table", nonEmpty)
    .option("--depth <count>", "how many relations away the neighbourhood reaches (default: 1)", wholeNumber)
    .addOption(new Option("--detail <level>", "which columns to show").choices(["names", "keys", "all"]))
    .action(async (dir: string, options: DiagramOptions) => {
      const { diagram } = await import("./diagram");
      exitCode = await diagram(dir, options);
    });

  program
    .command("lsp")
    .description("run the language server, for any LSP editor")
    .requiredOption("--stdio", "talk over standard input and output")
    // Clients add this by themselves, and the LSP library reads it.
    .addOption(new Option("--clientProcessId <pid>").hideHelp())
    .action(async () => {
      const { startServer } = await import("../lsp/server");
      startServer();
    });

  try {
    await program.parseAsync(argv);
    return exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? ExitCode.clean : ExitCode.failed;
    tell(`error: ${error instanceof Error ? error.message : String(error)}`);
    return ExitCode.failed;
  }
}
