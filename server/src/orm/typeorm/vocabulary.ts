import type { Vocabulary } from "../unit-model";
import { isSupported, supportedTypes } from "./columns/supported-types";
import type { SchemaContext } from "./schema/context";

export function vocabularyOf(context: () => SchemaContext): Vocabulary {
  return {
    columnTypes() {
      const { info, driver } = context();
      const { dialect } = info;
      if (!dialect) return [];
      // The driver also has names of its own, such as `simple-json`. Those with a capital are constructors.
      const aliases = Object.keys(driver.typeNames).filter((name) => name === name.toLowerCase());
      const names = new Set([...supportedTypes(dialect, info), ...aliases]);
      return [...names].filter((name) => isSupported(name, dialect, info)).sort();
    },
    schemaOption: () => context().driver.schemaOption,
  };
}
