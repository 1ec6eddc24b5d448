/** From the wizard's answers to a plan, with the questions that only the plan can raise. */
import { ProgressLocation, Uri, window, workspace } from "vscode";
import type { GenerationChoices, GenerationPlan } from "../../../../server/src/protocol";
import type { Server } from "../../server";
import { count } from "../../wording";

const MOST_NAMED = 10;

/** Undefined if the user cancels or gives up. */
export async function settlePlan(server: Server, choices: GenerationChoices): Promise<GenerationPlan | undefined> {
  const plan = await planWithProgress(server, choices);
  if (!plan) return undefined;
  if (plan.missing.length > 0 && choices.removeMissing === undefined) {
    const question = `${count(plan.missing.length, "property has", "properties have")} no column in the database.`;
    const removeMissing = await confirm(question, plan.missing, "Keep", "Remove");
    return removeMissing === undefined ? undefined : settlePlan(server, { ...choices, removeMissing });
  }

  const inTheWay = plan.files.filter(({ exists }) => exists);
  if (inTheWay.length === 0) return plan;
  const question = `${count(inTheWay.length, "file is", "files are")} in the way, and not the entity of the table.`;
  const paths = inTheWay.map(({ uri }) => workspace.asRelativePath(Uri.parse(uri)));
  const overwrites = await confirm(question, paths, "Keep Existing", "Overwrite");
  if (overwrites !== false) return overwrites && plan;
  // The other entities would import what is no longer written.
  const tables = choices.tables.filter((id) => !inTheWay.some(({ table }) => table === id));
  return tables.length > 0 && tables.length < choices.tables.length
    ? settlePlan(server, { ...choices, tables })
    : undefined;
}

async function planWithProgress(server: Server, choices: GenerationChoices): Promise<GenerationPlan | undefined> {
  const options = { location: ProgressLocation.Notification, title: "Generating entities", cancellable: true };
  return window.withProgress(options, async (progress, token) => {
    let shown = 0;
    const listener = server.onGenerationProgress(({ message, fraction }) => {
      progress.report({ message, increment: 100 * (fraction - shown) });
      shown = fraction;
    });
    try {
      const plan = await server.request("entityLens/planEntities", choices, token);
      return token.isCancellationRequested ? undefined : plan;
    } catch (error) {
      if (token.isCancellationRequested) return undefined;
      throw error;
    } finally {
      listener.dispose();
    }
  });
}

/** Enter presses the first button, which loses nothing. */
async function confirm(question: string, names: string[], no: string, yes: string): Promise<boolean | undefined> {
  const more = names.length > MOST_NAMED ? [`and ${names.length - MOST_NAMED} more`] : [];
  const detail = [...names.slice(0, MOST_NAMED), ...more].join("\n");
  const answer = await window.showWarningMessage(question, { modal: true, detail }, no, yes);
  return answer === undefined ? undefined : answer === yes;
}
