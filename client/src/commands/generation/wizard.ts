/** The questions that "Generate Entities from Tables…" asks, in their order. */
import { ProgressLocation, Uri, window, workspace } from "vscode";
import type { GenerationChoices, GenerationOptions, UnitInfo } from "../../../../server/src/protocol";
import type { Server } from "../../server";
import { askAboutAssociations } from "./associations-step";
import { askForConnection, usableConnections } from "./connection-step";
import { askForFolder, foldersFor } from "./folder-step";
import { back, runSteps, type Outcome, type Position } from "../steps";
import { askForTables } from "./tables-step";

/** What the place that the command was run from has answered already. */
export interface Given {
  connection?: string;
  tables?: { schema?: string; name: string }[];
  folder?: Uri;
}

/** Undefined if the user gives up. */
export async function runWizard(server: Server, given: Given): Promise<GenerationChoices | undefined> {
  const connections = given.connection === undefined ? await usableConnections(server) : [];
  const connection = given.connection ?? connections[0]?.id;
  if (connection === undefined) return undefined;
  const choices: GenerationChoices = { connection, tables: [], folder: "" };
  const allUnits = await server.request("entityLens/units", {});
  function units(): UnitInfo[] {
    const own = allUnits.filter((unit) => unit.connection === choices.connection);
    return own.length > 0 ? own : allUnits;
  }

  async function connectionStep(position: Position): Outcome {
    const answer = await askForConnection(server, connections, choices.connection, position);
    if (answer === undefined || answer === back) return answer;
    if (answer !== choices.connection) Object.assign(choices, { connection: answer, tables: [], associations: {} });
    return "next";
  }

  async function tablesStep(position: Position): Outcome {
    // Until the folder is chosen, the likeliest one says which entities there are.
    choices.folder = String(given.folder ?? foldersFor(units())[0]!.folder);
    const offers = await window.withProgress({ location: ProgressLocation.Window, title: "Reading the tables" }, () =>
      server.request("entityLens/tablesToGenerate", { connection: choices.connection, folder: choices.folder }),
    );
    const clicked = offers.filter((it) => given.tables?.some((t) => t.name === it.name && t.schema === it.schema));
    const ticked = choices.tables.length > 0 ? choices.tables : clicked.map(({ id }) => id);
    const answer = await askForTables(offers, ticked.length > 0 ? ticked : undefined, position);
    if (answer === undefined || answer === back) return answer;
    choices.tables = answer;
    return "next";
  }

  async function folderStep(position: Position): Outcome {
    const answer = await askForFolder(units(), position);
    if (answer === undefined || answer === back) return answer;
    choices.folder = String(answer);
    return "next";
  }

  const isAnswered = await runSteps([
    ...(connections.length > 1 || connections[0]?.state === "offered" ? [connectionStep] : []),
    tablesStep,
    (position) => askAboutAssociations(server, choices, position),
    ...(given.folder ? [] : [folderStep]),
  ]);
  return isAnswered ? { ...choices, ...optionsFor(Uri.parse(choices.folder)) } : undefined;
}

function optionsFor(folder: Uri): GenerationOptions {
  const settings = workspace.getConfiguration("entityLens.generate", folder);
  const letterCase = settings.get<"auto" | "pascal" | "camel" | "kebab" | "snake">("fileNaming");
  return {
    fileNaming: {
      case: letterCase === "auto" ? undefined : letterCase,
      suffix: settings.get<string | null>("fileSuffix") ?? undefined,
    },
    lazyRelations: settings.get("lazyRelations"),
    activeRecord: settings.get("activeRecord"),
    index: settings.get("index"),
  };
}
