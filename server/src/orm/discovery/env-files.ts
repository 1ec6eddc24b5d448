import type { ExternalRef, Value } from "../../model/facts";
import type { Source } from "../../source/source";

const dotenv: ExternalRef = { module: "dotenv", name: "config" };
const configModule: ExternalRef = { module: "@nestjs/config", name: "ConfigModule.forRoot" };

/** The files that the code names in place of `.env`, the one that wins first. Of one for each stage, that for development. */
export function envFilesFor(source: Source, file: string, configFiles: string[], cwd: string): string[] {
  const named = (each: string, callee: ExternalRef, key: string): string[] =>
    source
      .callsIn(each, callee, { cwd, env: { values: { NODE_ENV: "development" }, othersAreUnset: true } })
      .flatMap(({ args: [options] }) => (options?.kind === "object" ? textsIn(options.entries.get(key)) : []));
  return [...named(file, dotenv, "path"), ...configFiles.flatMap((each) => named(each, configModule, "envFilePath"))];
}

function textsIn(value: Value | undefined): string[] {
  if (value?.kind === "array") return value.items.flatMap(textsIn);
  return value?.kind === "literal" && typeof value.value === "string" ? [value.value] : [];
}
