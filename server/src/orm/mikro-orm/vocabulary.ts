import { contains } from "../../model/span";
import type { Vocabulary } from "../unit-model";
import { mappedTypes } from "./platforms/platform";
import type { SchemaContext } from "./schema/context";

export function vocabularyOf(context: () => SchemaContext): Vocabulary {
  return {
    columnTypes({ options, columnType }) {
      const { info, platform } = context();
      const given = options.entries.get("type");
      // `type` takes MikroORM's names, and `columnType` SQL.
      if (given && columnType && contains(given.at, columnType.at))
        return mappedTypes.filter((name) => !/^(unknown|enum)/.test(name)).sort();
      if (!info.dialect) return [];
      const declared = mappedTypes.filter((name) => name !== "enum").map((name) => platform.declarations[name]({}));
      return [...new Set([...declared, ...Object.keys(platform.typeNames)])].sort();
    },
    schemaOption: () => (context().platform.hasSchemas ? "schema" : undefined),
  };
}
