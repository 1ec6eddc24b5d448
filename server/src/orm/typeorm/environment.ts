import type { Source } from "../../source/source";
import type { UnitEnvironment } from "../environment";
import type { DriverContext } from "./drivers/driver";
import { packageName } from "./read/decorators";

export function environmentOf(source: Source, context: () => DriverContext): UnitEnvironment {
  return {
    options: () => context().options,
    compilerOf: source.settingsOf,
    mayEmitMetadataElsewhere: source.mayEmitMetadataElsewhere,
    mentions: (word) => source.filesContaining(word).length > 0,
    mayBePatched: () => source.packages.mayBePatched(packageName, context().info.root),
    knowsExactVersion() {
      const { root } = context().info;
      const range = source.packages.around(root)?.dependencies[packageName] ?? "";
      return source.packages.installed(packageName, root) !== undefined || /^\d+\.\d+\.\d+$/.test(range);
    },
  };
}
