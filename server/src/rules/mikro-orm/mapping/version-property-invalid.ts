import type { ColumnProperty } from "../../../model/entity";
import { ifKnown } from "../../../model/unknown";
import { scalarTypeOf } from "../../../orm/mikro-orm/schema/scalar-types";
import { setOptions } from "../../../orm/mikro-orm/spelling/options";
import { contextOf } from "../../../orm/mikro-orm/unit";
import type { UnitModel } from "../../../orm/unit-model";
import { placeOfOption } from "../../mapping/relations/key-columns";
import { label, offer, type Rule, type RuleFinding } from "../../rule";
import { dogWith } from "./example";
import { certainProperties, has, isTable, throwsAtStart } from "./questions";

const versioned = (type: string, annotation: string): string =>
  dogWith(`@Property({ type: "${type}", version: true })\nversion!: ${annotation};`);

export const versionPropertyInvalid: Rule = {
  id: "version-property-invalid",
  orm: "mikro-orm",
  summary: "An entity has several version properties, or one that is neither a number nor a date.",
  page: {
    explanation:
      "Optimistic locking takes one property with `version: true`, own or inherited, that holds a number or a " +
      "date and time. Otherwise MikroORM throws at start.\n\nThe fixes take `version` off the property, or have " +
      "its value compared with `concurrencyCheck`.",
    wrong: versioned("string", "string"),
    right: versioned("integer", "number"),
  },
  check(entity, { unit }) {
    const [first, ...others] = (isTable(entity) ? certainProperties(entity) : []).filter(
      (property): property is ColumnProperty => property.kind === "column" && property.role === "version",
    );
    if (!first) return [];
    if (others.length > 0) return others.map((other) => finding(other, `is a second version, beside ${label(first)}`));
    return holdsNoVersion(first, unit) ? [finding(first, "is a version, but neither a number nor a date")] : [];
  },
};

/** MikroORM goes by the type that the value has at run time, so the column and the annotation must agree on it. */
function holdsNoVersion(column: ColumnProperty, unit: UnitModel): boolean {
  const mapped = ifKnown(scalarTypeOf(contextOf(unit), column))?.mapped ?? "";
  const { annotation } = column.member;
  if (has(column, "runtimeType") || (annotation && !/^(string|boolean)$/.test(annotation.text))) return false;
  return (
    /^(string|text|uuid|boolean)$/.test(mapped) &&
    !/^(class|instance)$/.test(column.options.entries.get("type")?.kind ?? "")
  );
}

function finding(column: ColumnProperty, says: string): RuleFinding {
  return {
    severity: "error",
    message: `${label(column)} ${says}. ${throwsAtStart}`,
    at: placeOfOption(column, "version"),
    fixes: [
      ...offer("Remove version", setOptions(column, { version: undefined })),
      ...offer("Change to concurrencyCheck", setOptions(column, { version: undefined, concurrencyCheck: true })),
    ],
  };
}
