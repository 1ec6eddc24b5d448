/** The nearest `tsconfig.json` is not always what builds a project. */
import { posix } from "node:path";
import type { SourceHost } from "./host";
import { foldersUpFrom } from "./packages";

const configs = [
  ...["package.json", ".swcrc", "nest-cli.json", "deno.json", "deno.jsonc"],
  ...["build", "app", "lib", "server", "node", "prod"].map((purpose) => `tsconfig.${purpose}.json`),
];

/** The flag in a config, Nest's SWC builder, or a package that emits the metadata and is configured in code. */
const emitsMetadata =
  /^(?!\s*\/[/*]).*("(emitD|d)ecoratorMetadata"\s*:\s*true|"(builder|type)"\s*:\s*"swc"|"(unplugin-swc|swc-loader|@swc\/jest|@rollup\/plugin-swc|babel-plugin-transform-typescript-metadata)"\s*:)/m;

/** Whether SWC, Babel or a second TypeScript config may emit decorator metadata for the files of a folder. */
export function mayEmitMetadataElsewhere(host: SourceHost, folder: string): boolean {
  return foldersUpFrom(folder).some((each) =>
    configs.some((name) => emitsMetadata.test(host.text(posix.join(each, name)) ?? "")),
  );
}
