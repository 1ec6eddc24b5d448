/** The parts of a connection, and the question for each. */
import { window, workspace } from "vscode";
import type { ConnectionDraft, ConnectionFields, ConnectionSecrets } from "../../../../server/src/protocol";
import { ask, back, type Answer, type Outcome, type Position } from "../../commands/steps";
import { asPlainText } from "../../wording";
import { askForFile } from "./file";

/** What has been typed so far. It outlives Back and a failed test. */
export interface Form {
  title: string;
  fields: ConnectionFields;
  secrets: ConnectionSecrets;
  /** The URL, for a user who gives one. */
  typed?: string;
  /** What to save, once it is tested. */
  draft?: ConnectionDraft;
}

export type Field = "file" | "host" | "port" | "database" | "user" | "password" | "tls" | "caFile";

export const fieldLabels: Record<Field, string> = {
  file: "File",
  host: "Host",
  port: "Port",
  database: "Database",
  user: "User",
  password: "Password",
  tls: "TLS",
  caFile: "Certificate Authority",
};

const HOST = /^(\/[^@]*|[\p{L}\d_.-]+|\[?[\da-f]*:[\da-f]*:[\da-f:.]*(%\w+)?\]?)$/iu;

const inputs: Record<Exclude<Field, "file" | "tls">, { prompt: string; accepts: (text: string) => boolean }> = {
  host: {
    prompt: "A host name, an IP address or the path of a socket, without a port.",
    accepts: (text) => HOST.test(text),
  },
  port: { prompt: "A port from 1 to 65535.", accepts: (text) => /^[1-9]\d*$/.test(text) && Number(text) < 65536 },
  database: { prompt: "The name of the database.", accepts: isName },
  user: { prompt: "The user to log in as.", accepts: isName },
  password: { prompt: "It is kept in VS Code's secret storage. Leave it empty for none.", accepts: () => true },
  caFile: {
    prompt: "The authority's PEM file. Leave it empty to use the public ones.",
    accepts: (text) => !text || isName(text),
  },
};

/** A URL that is pasted in the wrong place would be stored with its password. */
function isName(text: string): boolean {
  return text !== "" && !text.includes("://");
}

const tlsModes = [
  { mode: "prefer", label: "Prefer", description: "Encrypted if the server offers it" },
  { mode: "require", label: "Require", description: "Encrypted, but the server's identity is not checked" },
  {
    mode: "verify-ca",
    label: "Verify Authority",
    description: "Encrypted, with a certificate from a trusted authority",
  },
  { mode: "verify-full", label: "Verify Authority and Host", description: "The same, and issued for this host" },
  { mode: "disable", label: "Disable", description: "Not encrypted" },
];

export function fieldsFor({ port, tls }: ConnectionFields): Field[] {
  if (port === undefined) return ["file"];
  return [
    "host",
    "port",
    "database",
    "user",
    "password",
    "tls",
    ...(tls?.startsWith("verify") ? ["caFile" as const] : []),
  ];
}

export function shownValue({ fields, secrets }: Form, field: Field): string {
  if (field === "password") return secrets.password ? "••••••••" : "none";
  if (field === "tls") return tlsModes.find(({ mode }) => mode === fields.tls)?.label ?? "";
  if (field === "file") return workspace.asRelativePath(fields.file ?? "");
  return fields[field] || "none";
}

/** `complaint` says what was wrong with the last answer. */
export async function askForField(form: Form, field: Field, position: Position, complaint?: string): Outcome {
  const title = `${form.title}: ${fieldLabels[field]}`;
  const value = field === "password" ? form.secrets.password : form.fields[field];
  const answer = await (field === "file"
    ? askForFile(title, value, position)
    : field === "tls"
      ? askForTls(title, value, position)
      : askForText(title, field, value, position, complaint));
  if (answer === undefined || answer === back) return answer;
  if (field === "password") form.secrets.password = answer || undefined;
  else form.fields[field] = answer;
  return "next";
}

function askForText(
  title: string,
  field: keyof typeof inputs,
  value: string | undefined,
  position: Position,
  complaint?: string,
): Promise<Answer<string>> {
  const { prompt, accepts } = inputs[field];
  const password = field === "password";
  const validationMessage = complaint && asPlainText(complaint);
  const input = Object.assign(window.createInputBox(), {
    title,
    prompt,
    password,
    value: value ?? "",
    validationMessage,
  });
  input.onDidChangeValue((text) => text === value || (input.validationMessage = undefined));
  return ask(input, position, () => {
    const text = password ? input.value : input.value.trim();
    return accepts(text) ? text : void (input.validationMessage = prompt);
  });
}

function askForTls(title: string, current: string | undefined, position: Position): Promise<Answer<string>> {
  const picker = window.createQuickPick<(typeof tlsModes)[number]>();
  Object.assign(picker, { title, placeholder: "How is the connection protected?", items: tlsModes });
  picker.activeItems = tlsModes.filter(({ mode }) => mode === current);
  return ask(picker, position, () => picker.selectedItems[0]?.mode);
}
