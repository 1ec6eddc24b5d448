import type { ObjectValue } from "../model/facts";
import type { UnitInfo } from "../model/unit";
import type { CompilerSettings } from "../source/compiler-options";
import type { Source } from "../source/source";

/** What decides how a unit's mappings behave, besides the mappings. */
export interface UnitEnvironment {
  /** The data source's options. Empty where none was found. */
  options(): ObjectValue;
  compilerOf(file: string): CompilerSettings;
  /** Whether something other than the file's `tsconfig.json` may emit decorator metadata for it. */
  mayEmitMetadataElsewhere(file: string): boolean;
  /** Whether any source file has this word. It depends on all of them, so it is for when a mistake has been found. */
  mentions(word: string): boolean;
  /** False where the ORM's version is only the lowest that a range allows. */
  knowsExactVersion(): boolean;
  /** Whether the project may have changed the ORM's own code. */
  mayBePatched(): boolean;
}

export function environmentOf(
  source: Source,
  packageName: string,
  context: () => { info: UnitInfo; options: ObjectValue },
): UnitEnvironment {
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
