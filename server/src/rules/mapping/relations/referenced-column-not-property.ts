import { relationsOf, type ColumnProperty, type Written } from "../../../model/entity";
import { ifKnown } from "../../../model/unknown";
import { setReferenced } from "../../../orm/typeorm/spelling/joins";
import type { UnitModel } from "../../../orm/unit-model";
import { hasJoinColumns, mainTable, mayHide, withChildren } from "../../../orm/entities";
import { nearest } from "../../nearest";
import { didYouMean, label, offer, type Rule, type RuleFinding } from "../../rule";
import { ownerAndDog } from "./examples";
import { referableColumns, referencesOf, unlessUnique, type Reference } from "./references";

const example = (referenced: string): string =>
  ownerAndDog(
    ['@Column({ name: "tax_code", unique: true })\ntaxCode!: string;'],
    [`@ManyToOne(() => Owner)\n@JoinColumn({ referencedColumnName: "${referenced}" })\nowner!: Owner | null;`],
  );

export const referencedColumnNotProperty: Rule = {
  id: "referenced-column-not-property",
  summary: "`referencedColumnName` names no column property of the referenced entity.",
  orm: "typeorm",
  page: {
    explanation:
      "Despite its name, `referencedColumnName` in `@JoinColumn` and `@JoinTable` takes the name of a property, not " +
      "that of a database column. TypeORM throws at start-up when it finds none. It does not look inside the " +
      "target's embeddeds.\n\nThe fix writes the property that maps the column, or the nearest name.",
    wrong: example("tax_code"),
    right: example("taxCode"),
  },
  check: (entity, { unit }) =>
    referencesOf(entity, unit).flatMap((reference) =>
      reference.entries.flatMap(({ referenced }) => (referenced ? check(reference, referenced, unit) : [])),
    ),
};

function check(reference: Reference, written: Written<string>, unit: UnitModel): RuleFinding[] {
  const { end, to, names, decorator } = reference;
  const name = ifKnown(written.value)!;
  const columns = referableColumns(reference, unit);
  if (columns.some((column) => column.name === name)) return [];
  const family = withChildren(unit.rootOf(to), unit);
  // A join column goes by its relation's name, and the columns that TypeORM adds have properties of their own.
  const isJoin = family.flatMap(relationsOf).some((relation) => relation.name === name && hasJoinColumns(relation));
  const mayBeAdded = to.classDecorators.some((each) => each.name === "Tree" || each.name === "TableInheritance");
  const stored = mainTable(to, unit)?.columns.find((column) => column.name === name)?.origin;
  const isAdded = mayBeAdded && (stored?.role === "implicit" || /^(mpath|nsleft|nsright)$/.test(name));
  if (isJoin || isAdded || family.some((entity) => mayHide(entity, name))) return [];
  if (reference.list === "joinColumn" && to.gaps.length > 0) return [];

  const mapped = columns.find(({ path }) => stored?.role === "column" && path === stored.property?.path);
  const free = columns.filter((column) => !names.includes(column.name));
  const meant = mapped ? [mapped] : nearest(name, free, (column) => column.name);
  const isEmbedded = to.properties.some((each) => each.embeddedIn.length > 0 && [each.name, each.path].includes(name));
  const problem = mapped
    ? "that is the name in the database, and TypeORM wants the property's"
    : isEmbedded
      ? "TypeORM does not look for it in an embedded"
      : `\`${to.name}\` has no such column property`;
  const isSound = (column: ColumnProperty): boolean => {
    const mended = names.map((each) => (each === name ? column.name : each));
    return !unlessUnique(reference, mended, unit);
  };
  return [
    {
      severity: "error",
      subject: name,
      message:
        `${label(end.relation)} refers to \`${name}\`, but ${problem}. The data source throws when it starts.` +
        didYouMean(meant[0]?.name),
      at: written.at,
      related: meant[0] ? [{ at: meant[0].member.nameAt, message: `${label(meant[0])} is declared here.` }] : [],
      fixes: meant
        .filter(isSound)
        .flatMap((column) => offer(`Change to ${column.name}`, setReferenced(decorator, written, column.name))),
    },
  ];
}
