/** What happens when the emitted type of a decorated member names a class that is not defined yet. */
import { posix } from "node:path";
import { ts } from "ts-morph";
import type { Loading } from "../model/facts";
import type { CompilerSettings } from "./compiler-options";
import type { SourceHost } from "./host";
import type { Packages } from "./packages";

export function createLoading(
  host: SourceHost,
  packages: Packages,
  settingsIn: (folder: string) => CompilerSettings,
): (file: string) => Loading {
  const jsonAt = (root: string, name: string): Record<string, unknown> =>
    Object(ts.parseConfigFileTextToJson(name, host.text(posix.join(root, name)) ?? "").config);
  const isModulePackage = host.graph.derived((root: string) => jsonAt(root, "package.json").type === "module");
  // A `.swcrc` alone is often just for tests.
  const buildsWithSwc = host.graph.derived((root: string) => {
    const { builder } = Object(jsonAt(root, "nest-cli.json").compilerOptions) as { builder?: { type?: unknown } };
    if ((builder?.type ?? builder) === "swc") return true;
    return packages.around(root)?.dependencies["@swc/cli"] !== undefined && host.isFile(posix.join(root, ".swcrc"));
  });

  return host.graph.derived((file: string): Loading => {
    const folder = posix.dirname(file);
    const { emitDecoratorMetadata, emitsClasses, emitsCommonJs } = settingsIn(folder);
    if (!emitDecoratorMetadata || !emitsClasses) return { throwsOnEarlyRead: false };
    const root = packages.around(folder)?.root;
    const inModulePackage = root !== undefined && isModulePackage(root) && !emitsCommonJs && !file.endsWith(".cts");
    if (inModulePackage || file.endsWith(".mts")) return { throwsOnEarlyRead: true, strictImports: "ES modules" };
    return { throwsOnEarlyRead: true, strictImports: root !== undefined && buildsWithSwc(root) ? "SWC" : undefined };
  });
}
