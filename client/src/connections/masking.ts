import type { LogOutputChannel } from "vscode";

const SECRET_FIELD = /("(?:password|passphrase|typed)":\s*)"(?:[^"\\]|\\.)*"/g;
const URL_PASSWORD = /(:\/\/[^\s:/@"]*:)[^\s"]*@/g;
const PASSWORD_PARAMETER = /([?&]\w*password=)[^\s&"\\]*/gi;

/** Hides the protocol's secret fields, and passwords in the URLs that an open file may hold. */
export function masked(trace: string): string {
  return trace.replace(SECRET_FIELD, '$1"***"').replace(URL_PASSWORD, "$1***@").replace(PASSWORD_PARAMETER, "$1***");
}

/** The language client writes whole messages to the log's `trace`, and has no way to leave a field out. */
export function maskTraces(log: LogOutputChannel): void {
  const trace = log.trace.bind(log);
  log.trace = (message, ...rest) => trace(masked(message), ...rest);
}
