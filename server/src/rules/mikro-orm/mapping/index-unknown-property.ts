import type { Constraint, Entity, Written } from "../../../model/entity";
import { ifKnown } from "../../../model/unknown";
import { hasJoinColumns, mainTable, mayHide, withChildren } from "../../../orm/entities";
import { isVirtual } from "../../../orm/mikro-orm/read/entity";
import { findDecorator } from "../../../orm/mikro-orm/read/decorators";
import { discriminatorOf } from "../../../orm/mikro-orm/schema/inheritance";
import { contextOf } from "../../../orm/mikro-orm/unit";
import type { UnitModel } from "../../../orm/unit-model";
import { nearest } from "../../nearest";
import { didYouMean, offer, type Rule, type RuleFinding } from "../../rule";
import { example } from "../example";
import { entity } from "./examples";
import { has, throwsAtStart } from "./questions";

const indexed = (name: string): string =>
  example(
    entity("Dog", ['@Property({ type: "date" })\nbornOn!: string;'], `@Entity()\n@Index({ properties: ["${name}"] })`),
  );

export const indexUnknownProperty: Rule = {
  id: "index-unknown-property",
  orm: "mikro-orm",
  summary: "An index or unique constraint lists something that is not a mapped property.",
  page: {
    explanation:
      "`properties` holds a typo or the name of a column, or the decorator is on a property that is not mapped. " +
      "MikroORM throws at start. A path into a JSON property is fine.\n\n" +
      "The fixes change to the property that was meant. When there is none, they remove the index.",
    wrong: indexed("born_on"),
    right: indexed("bornOn"),
  },
  check: (checked, { unit }) =>
    (isVirtual(checked) ? [] : checked.constraints).filter(isValidated).flatMap((constraint) =>
      (ifKnown(constraint.properties) ?? []).flatMap((item) => {
        const path = ifKnown(item.value);
        return path === undefined || mayResolve(path, checked, unit)
          ? []
          : [finding(constraint, item, path, checked, unit)];
      }),
    ),
};

/** Names under `columns` are not looked up at start. */
function isValidated(constraint: Constraint): boolean {
  const { kind, doubt, onProperty } = constraint;
  return (kind === "index" || kind === "unique") && !doubt && (onProperty || has(constraint, "properties"));
}

function mayResolve(path: string, checked: Entity, unit: UnitModel): boolean {
  const root = unit.rootOf(checked);
  const isIn = (owner: Entity): boolean =>
    mayHide(owner, path) ||
    owner.members.some((member) => findDecorator(member, "Embedded") && member.name === path) ||
    owner.properties.some((property) => {
      const isWithin = `${path}.`.startsWith(`${property.path}.`) || property.path.startsWith(`${path}.`);
      // MikroORM also knows an embedded property by its prefix and its name.
      const isFlattened = property.embeddedIn.length > 0 && path.endsWith(`_${property.name}`);
      const isInObject = property.decorator.name === "Embedded" && path.includes("~");
      return isWithin || isFlattened || isInObject || has(property, "accessor", "discriminator");
    });
  if (withChildren(root, unit).some(isIn)) return true;
  const discriminator = discriminatorOf(contextOf(unit), root)?.property;
  return discriminator !== undefined && (ifKnown(discriminator) ?? path) === path;
}

function finding(
  constraint: Constraint,
  item: Written<string>,
  path: string,
  owner: Entity,
  unit: UnitModel,
): RuleFinding {
  const listed = ifKnown(constraint.properties)?.map(({ value }) => value) ?? [];
  const usable = owner.properties.filter(
    (property) => (property.kind === "column" || hasJoinColumns(property)) && !listed.includes(property.path),
  );
  const column = mainTable(owner, unit)?.columns.find(({ name }) => name === path);
  const byColumn = usable.find((property) => property.path === column?.origin?.property?.path);
  const meant = constraint.onProperty ? [] : byColumn ? [byColumn] : nearest(path, usable, (each) => each.path);
  const what = constraint.kind === "index" ? "index" : "unique constraint";
  const why = byColumn
    ? "the name of a column, not of a property"
    : owner.members.some(({ name }) => name === path)
      ? "not mapped"
      : `not a property of \`${owner.name}\``;
  // A wrong name within an embedded passes at start, and leaves the index without its column.
  const isNested = path.includes(".") && owner.members.some(({ name }) => path.startsWith(`${name}.`));
  const effect = isNested && constraint.embeddedIn.length === 0 ? "Creating the schema fails." : throwsAtStart;
  return {
    severity: "error",
    message: `The ${what} lists \`${path}\`, which is ${why}. ${effect}${didYouMean(meant[0]?.path)}`,
    at: item.at,
    fixes: [
      ...meant.flatMap((each) =>
        offer(`Change to ${each.path}`, unit.spelling.setConstraintProperty(constraint, item, each.path)),
      ),
      ...(meant.length === 0 ? offer(`Remove the ${what}`, unit.spelling.removeConstraint(constraint)) : []),
    ],
  };
}
