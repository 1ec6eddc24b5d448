import type { Embedding, Property } from "../../../model/entity";
import type { MemberFact } from "../../../model/facts";
import type { Fix } from "../../../model/finding";
import { alternatives } from "../../../model/type-facts";
import { isUnknown } from "../../../model/unknown";
import { present } from "../../../model/values";
import { apiName } from "../../../orm/mikro-orm/packages";
import { declaresProperty, ownDecorators, scalarDecorators } from "../../../orm/mikro-orm/read/decorators";
import { heldType, targetOf } from "../../../orm/mikro-orm/read/relations";
import type { Provider } from "../../../orm/mikro-orm/schema/providers";
import { typesFor } from "../../../orm/mikro-orm/spelling/column-types";
import { setOptions } from "../../../orm/mikro-orm/spelling/options";
import { contextOf } from "../../../orm/mikro-orm/unit";
import type { UnitModel } from "../../../orm/unit-model";
import { label, offer, typeText, type Rule, type RuleFinding } from "../../rule";
import { dogWith } from "./examples";
import { certainProperties, has, throwsAtStart } from "./questions";

const weight = (options: string): string => dogWith(`@Property({ ${options}nullable: true })\nweight!: number | null;`);

export const propertyTypeNotInferable: Rule = {
  id: "property-type-not-inferable",
  orm: "mikro-orm",
  summary: "A property has no `type` or `entity`, and the metadata provider cannot infer one.",
  page: {
    explanation:
      "Version 7 has no provider unless the configuration names one, and reflection needs `emitDecoratorMetadata`. " +
      "Reflection also cannot see a target within `Ref`, `Rel`, `Collection` or a union. MikroORM then throws at " +
      "start. A scalar that is reflected as `Object`, such as `number | null`, silently gets a text column, which " +
      "is a warning.\n\nA scalar with an initializer is exempt, as is everything under ts-morph. The fixes write " +
      "the `type` or the `entity`.",
    wrong: weight(""),
    right: weight('type: "integer", '),
  },
  check(entity, { unit }) {
    const properties = certainProperties(entity);
    const embeddings = new Set(properties.flatMap(({ embeddedIn }) => embeddedIn));
    return [...properties, ...embeddings].filter(isLeftToProvider).flatMap((each) => findings(each, unit));
  },
};

type Mapped = Property | Embedding;

function isScalar({ decorator }: Mapped): boolean {
  return scalarDecorators.has(decorator.name);
}

function isLeftToProvider(mapped: Mapped): boolean {
  const { decorator, member, options } = mapped;
  if (decorator.standsFor || options.rest || member.kind !== "field" || has(mapped, "type", "entity", "items"))
    return false;
  if (ownDecorators(member).filter(declaresProperty).length > 1) return false;
  // A scalar takes its type from the value that a new instance has.
  return !isScalar(mapped) || (member.initial ? !present(member.initial) : !member.initializer);
}

function isWrapped({ annotation }: MemberFact): boolean {
  const types = alternatives(annotation?.type);
  return types.some((type) => type.kind === "external" && /^(Collection|Ref|Rel|LazyRef)$/.test(apiName(type) ?? ""));
}

/** Why the provider throws for it, if it surely does. */
function causeUnder(provider: Provider, mapped: Mapped, unit: UnitModel): string | undefined {
  const { member } = mapped;
  if (provider === "ts-morph") return undefined;
  if (provider === "none") return "the configuration has no `metadataProvider`";
  if (unit.environment.compilerOf(member.at.file).emitDecoratorMetadata === false)
    return unit.environment.mayEmitMetadataElsewhere(member.at.file) ? undefined : "`emitDecoratorMetadata` is off";
  const isHidden = member.reflected === "Object" || member.reflected === "Array" || isWrapped(member);
  return !isScalar(mapped) && isHidden ? "reflection does not show its target" : undefined;
}

function findings(mapped: Mapped, unit: UnitModel): RuleFinding[] {
  const { providers } = contextOf(unit);
  const causes = providers.map((provider) => causeUnder(provider, mapped, unit));
  const name = "kind" in mapped ? label(mapped) : `\`${mapped.name}\``;
  const at = mapped.decorator.nameAt;
  if (causes.every(Boolean)) {
    const message = `${name} has no \`${isScalar(mapped) ? "type" : "entity"}\`, and ${causes[0]}. ${throwsAtStart}`;
    return [{ severity: "error", message, at, fixes: fixes(mapped, unit) }];
  }
  if (!("kind" in mapped) || providers.some((provider) => provider !== "reflect") || !becomesText(mapped)) return [];
  const message = `${name} has no \`type\`, and ${typeText(mapped)} is reflected as \`Object\`. MikroORM gives it a text column.`;
  return [{ severity: "warning", message, at, fixes: fixes(mapped, unit) }];
}

function becomesText(property: Property): boolean {
  const { member, decorator } = property;
  if (property.kind !== "column" || property.role === "virtual" || !/^(Property|PrimaryKey)$/.test(decorator.name))
    return false;
  if (member.reflected !== "Object" || has(property, "columnType", "columnTypes", "default", "defaultRaw"))
    return false;
  const [fitting] = member.annotation ? typesFor(member.annotation.type) : [];
  return fitting !== undefined && fitting !== "string";
}

function fixes(mapped: Mapped, unit: UnitModel): Fix[] {
  if (!isScalar(mapped)) {
    const { value } = targetOf(mapped, mapped);
    if (typeof value === "string" || isUnknown(value)) return [];
    return offer(`Name the target ${value.name}`, setOptions(mapped, { entity: { kind: "thunk", returns: value } }));
  }
  const type = mapped.member.annotation && heldType(mapped.member.annotation.type);
  if (mapped.decorator.name === "Enum" && type?.kind === "enum")
    return offer(`Name the enum ${type.ref.name}`, setOptions(mapped, { items: { kind: "thunk", returns: type.ref } }));
  const choices =
    "kind" in mapped && mapped.kind === "column" ? unit.spelling.columnTypeChoices(mapped, unit.info) : [];
  return choices.flatMap((choice) => offer(`Set the type to ${choice.label}`, choice.changes));
}
