/** Tests a connection, and shows all its parts for mending. */
import { CancellationTokenSource, QuickPickItemKind, window, type QuickPickItem } from "vscode";
import type { ConnectionTest } from "../../../../server/src/protocol";
import { ask, back, type Answer, type Outcome, type Position } from "../../commands/steps";
import type { Server } from "../../server";
import { withoutIcons } from "../../wording";
import { askForField, fieldLabels, fieldsFor, shownValue, type Field, type Form } from "./fields";

type Action = "test" | "show" | "save" | Field;

const ASIDE: Position = { step: 0, totalSteps: 0, canGoBack: true };

/** Ends with `form.draft` set. It answers "skip", so that Back from the next step does not run the test again. */
export async function review(server: Server, form: Form, position: Position, first: "test" | "show"): Outcome {
  let failure: string | undefined;
  let action: Answer<Action> = first;
  while (action !== undefined && action !== back) {
    if (action === "show") {
      action = await showParts(form, failure, { ...ASIDE, canGoBack: position.canGoBack });
    } else if (action === "save") {
      await makeDraft(server, form);
      return "skip";
    } else if (action === "test") {
      const result = await test(server, form);
      if (result === undefined) return undefined;
      if (result !== back && result.error === undefined) return "skip";
      failure = result === back ? undefined : result.error;
      const given =
        result !== back && result.needsPassword ? await askForField(form, "password", ASIDE, failure) : back;
      action = given && (given === back ? "show" : "test");
    } else {
      action = (await askForField(form, action, ASIDE)) && "show";
    }
  }
  return action;
}

async function makeDraft(server: Server, form: Form): Promise<void> {
  const draft = await server.request("entityLens/draftConnection", { fields: form.fields });
  form.draft = { ...draft, secrets: draft.fields.port === undefined ? {} : form.secrets };
}

/** Back and Escape stop it. */
async function test(server: Server, form: Form): Promise<Answer<ConnectionTest>> {
  await makeDraft(server, form);
  const { url, secrets, detail } = form.draft!;
  const waiting = window.createQuickPick();
  Object.assign(waiting, { title: form.title, placeholder: `Connecting to ${detail}…`, busy: true });
  const cancellation = new CancellationTokenSource();
  const tested = server.request("entityLens/testConnection", { url, secrets }, cancellation.token);
  const answer = await Promise.race([ask<never>(waiting, ASIDE, () => undefined), tested]);
  if (answer === undefined || answer === back) cancellation.cancel();
  cancellation.dispose();
  return answer;
}

function showParts(form: Form, failure: string | undefined, position: Position): Promise<Answer<Action>> {
  // A row does not wrap, and the cause is at the message's end.
  const cause = failure
    ?.replace(/^.*? cannot be read: it /, "The database ")
    .replace(/^.*? cannot be read: (.)/, (_, first: string) => first.toUpperCase());
  const items: (QuickPickItem & { action?: Action })[] = [
    cause === undefined
      ? { action: "test", label: "$(check) Test and Save" }
      : { action: "test", label: "$(error) The test failed. Try Again", detail: withoutIcons(cause) },
    { action: "save", label: "$(save) Save Without Testing" },
    { label: "", kind: QuickPickItemKind.Separator },
    ...fieldsFor(form.fields).map((action) => ({
      action,
      label: `$(edit) ${fieldLabels[action]}`,
      description: withoutIcons(shownValue(form, action)),
    })),
  ];
  const picker = window.createQuickPick<(typeof items)[number]>();
  Object.assign(picker, { title: form.title, placeholder: "Choose a part to change it", items });
  return ask(picker, position, () => picker.selectedItems[0]?.action);
}
