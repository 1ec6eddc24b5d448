/** Adding, editing and removing the user's own connections. */
import { commands, window } from "vscode";
import { showLocation } from "../commands/go-to-code";
import { back, runSteps, type Step } from "../commands/steps";
import type { Server } from "../server";
import { askForUnits, assignableUnits } from "./assignment";
import { askForField, fieldsFor, type Form } from "./form/fields";
import { askForKind, askForUrl } from "./form/kind";
import { review } from "./form/review";
import { isServer } from "./login";
import { pickConnection, type Target } from "./pick";
import type { ConnectionStore } from "./store";

export async function addConnection(server: Server, store: ConnectionStore): Promise<void> {
  const form: Form = { title: "Add Connection", fields: { dialect: "" }, secrets: {} };
  const dialects = await server.request("entityLens/dialects", {});
  let units: string[] = [];

  const unitsStep: Step = async (position) => {
    const { id, label } = form.draft!;
    units = store.saved.find(id)?.units ?? [];
    const offered = await assignableUnits(server, id, units);
    const [only, other] = offered;
    if (only && !other) units = [...new Set([...units, only.id])];
    // To replace a unit's database is worth a question, even with one unit.
    if (!other && !only?.connection) return "skip";
    const answer = await askForUnits(server, label, offered, units, position);
    if (answer === undefined || answer === back) return answer;
    units = answer;
    return "next";
  };
  const isAnswered = await runSteps(() => [
    (position) => askForKind(form, dialects, position),
    ...(form.typed === undefined
      ? fieldsFor(form.fields).map(
          (field): Step =>
            (position) =>
              askForField(form, field, position),
        )
      : [((position) => askForUrl(server, form, position)) satisfies Step]),
    (position) => review(server, form, position, "test"),
    unitsStep,
  ]);
  if (!isAnswered) return;
  await store.save(form.draft!, units);
  await Promise.all([server.sendEditorState(), commands.executeCommand("entityLens.dataSources.focus")]);
}

/** One that the project names is edited where it is named. */
export async function editConnection(server: Server, store: ConnectionStore, target?: Target): Promise<void> {
  const title = "Edit Connection";
  const connection = await pickConnection(server, target, {
    title,
    offers: () => true,
    ifNone: "There is no connection.",
  });
  if (!connection) return;
  const { id } = connection;
  const saved = store.saved.find(id);
  if (saved?.url === undefined) {
    const location = await server.request("entityLens/locateConnection", { connection: id });
    return location ? showLocation(location) : undefined;
  }
  const { fields } = await server.request("entityLens/draftConnection", { typed: saved.url });
  const form: Form = { title, fields, secrets: { ...store.passwords.all()[id] } };
  if (!(await runSteps([(position) => review(server, form, position, "show")]))) return;
  const merged = store.saved.find(form.draft!.id)?.units ?? [];
  await store.save(form.draft!, [...new Set([...saved.units, ...merged])], id);
  await server.sendEditorState();
  if (connection.error !== undefined) await server.request("entityLens/refresh", {});
}

export async function removeConnection(server: Server, store: ConnectionStore, target?: Target): Promise<void> {
  const connection = await pickConnection(server, target, {
    title: "Remove Connection",
    offers: ({ source }) => source === "saved",
    ifNone: "You have added no connection. Those that the project names can only be disconnected.",
  });
  if (connection?.source !== "saved") return;
  const { id, label, detail } = connection;
  const password = id in store.passwords.all() ? "Its stored password is deleted. " : "";
  const options = { modal: true, detail: `${detail}\n\n${password}The database is not touched.` };
  // A file takes two clicks to add again.
  if (isServer(connection) && !(await window.showWarningMessage(`Remove ${label}?`, options, "Remove"))) return;
  await store.remove(id);
  await server.sendEditorState();
}
