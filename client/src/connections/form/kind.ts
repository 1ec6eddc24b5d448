/** The first questions: which kind of database, or else its URL. */
import { window, type QuickPickItem } from "vscode";
import type { Result } from "../../../../server/src/protocol";
import { ask, back, type Outcome, type Position } from "../../commands/steps";
import type { Server } from "../../server";
import { asPlainText } from "../../wording";
import type { Form } from "./fields";

type Dialect = Result<"entityLens/dialects">[number];

export async function askForKind(form: Form, dialects: Dialect[], position: Position): Outcome {
  const items: (QuickPickItem & { dialect?: Dialect })[] = [
    { label: "$(link) From a URL", description: "postgres://, mysql://, mariadb:// or sqlite:" },
    ...dialects.map((dialect) => ({
      dialect,
      label: `$(${dialect.defaultPort ? "server" : "file"}) ${dialect.label}`,
    })),
  ];
  const picker = window.createQuickPick<(typeof items)[number]>();
  Object.assign(picker, { title: form.title, placeholder: "Which kind of database?", items });
  const earlier = items.find(({ dialect }) => form.typed === undefined && dialect?.id === form.fields.dialect);
  if (earlier) picker.activeItems = [earlier];
  // How many steps there are depends on the answer.
  const answer = await ask(picker, { ...position, step: 0, totalSteps: 0 }, () => picker.selectedItems[0]);
  if (answer === undefined || answer === back) return answer;
  const { dialect } = answer;
  form.typed = dialect ? undefined : (form.typed ?? "");
  if (dialect && dialect.id !== form.fields.dialect) {
    form.fields = { host: "localhost", tls: "prefer", ...form.fields, dialect: dialect.id, port: dialect.defaultPort };
  }
  return "next";
}

export function askForUrl(server: Server, form: Form, position: Position): Outcome {
  const input = Object.assign(window.createInputBox(), {
    title: `${form.title}: URL`,
    prompt: "A password in it is taken out, and kept in VS Code's secret storage.",
    placeholder: "postgres://user:password@localhost:5432/app",
    value: form.typed,
  });
  input.onDidChangeValue(() => (input.validationMessage = undefined));
  return ask(input, position, async () => {
    const typed = input.value;
    // What was mended after a failed test stays.
    if (typed && typed === form.typed) return "next";
    try {
      const { fields, secrets } = await server.request("entityLens/draftConnection", { typed });
      Object.assign(form, { typed, fields, secrets });
      return "next";
    } catch (error) {
      return void (input.validationMessage = asPlainText((error as Error).message));
    }
  });
}
