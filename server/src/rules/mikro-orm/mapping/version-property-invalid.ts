import type { ColumnProperty } from "../../../model/entity";
import type { Severity } from "../../../model/finding";
import { ifKnown } from "../../../model/unknown";
import { scalarTypeOf } from "../../../orm/mikro-orm/schema/scalar-types";
import { setOptions } from "../../../orm/mikro-orm/spelling/options";
import { contextOf } from "../../../orm/mikro-orm/unit";
import type { UnitModel } from "../../../orm/unit-model";
import { placeOfOption } from "../../../model/values";
import { label, offer, type Rule, type RuleFinding } from "../../rule";
import { dogWith } from "./examples";
import { certainProperties, isTable } from "./questions";

const versioned = (type: string, annotation: string): string =>
  dogWith(`@Property({ type: "${type}", version: true })\nversion!: ${annotation};`);

export const versionPropertyInvalid: Rule = {
  id: "version-property-invalid",
  orm: "mikro-orm",
  summary: "An entity has several version properties, or one that cannot be counted up.",
  page: {
    explanation:
      "Optimistic locking takes one property with `version: true`, own or inherited, that holds a number or a date " +
      "and time. Of several, only the last ever changes, which is a warning. MikroORM adds 1 to anything but a " +
      "date, so a boolean fails, as does text on PostgreSQL.\n\nThe fixes take `version` off the property, or have " +
      "its value compared with `concurrencyCheck`.",
    wrong: versioned("string", "string"),
    right: versioned("integer", "number"),
    given: { dialect: "postgres" },
  },
  // MikroORM has checks for both at start, but they never see the property.
  check(entity, { unit }) {
    const versions = (isTable(entity) ? certainProperties(entity) : []).filter(
      (property): property is ColumnProperty => property.kind === "column" && property.role === "version",
    );
    const last = versions.pop();
    if (!last) return [];
    return [
      ...versions.map((other) => finding(other, "warning", `never changes, since ${label(last)} is the version`)),
      ...(cannotCount(last, unit)
        ? [finding(last, "error", "is a version, but neither a number nor a date. Updating a row fails")]
        : []),
    ];
  },
};

function cannotCount(column: ColumnProperty, unit: UnitModel): boolean {
  const mapped = ifKnown(scalarTypeOf(contextOf(unit), column))?.mapped ?? "";
  return mapped === "boolean" || (unit.info.dialect === "postgres" && /^(string|text|uuid)$/.test(mapped));
}

function finding(column: ColumnProperty, severity: Severity, says: string): RuleFinding {
  return {
    severity,
    message: `${label(column)} ${says}.`,
    at: placeOfOption(column, "version"),
    fixes: [
      ...offer("Remove version", setOptions(column, { version: undefined })),
      ...offer("Change to concurrencyCheck", setOptions(column, { version: undefined, concurrencyCheck: true })),
    ],
  };
}
