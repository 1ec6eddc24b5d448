import type { ObjectValue } from "../model/facts";
import type { CompilerSettings } from "../source/compiler-options";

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
