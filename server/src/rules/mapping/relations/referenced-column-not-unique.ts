import { columnsOf } from "../../../model/entity";
import { ifKnown } from "../../../model/unknown";
import type { Changes } from "../../../orm/spelling";
import { list, addDecorator } from "../../../orm/options";
import { alterOptions } from "../../../orm/typeorm/adopt/options";
import { decoratorBeside } from "../../../orm/typeorm/spelling/decorators";
import type { UnitModel } from "../../../orm/unit-model";
import { label, offer, type Rule } from "../../rule";
import { isMysqlFamily } from "../columns/column-facts";
import { ownerAndDog } from "./examples";
import { isPartOfKey, referencesOf, unlessUnique, type Reference } from "./references";

const example = (options: string): string =>
  ownerAndDog(
    [`@Column(${options})\ntaxCode!: string;`],
    ['@ManyToOne(() => Owner)\n@JoinColumn({ referencedColumnName: "taxCode" })\nowner!: Owner | null;'],
  );

export const referencedColumnNotUnique: Rule = {
  id: "referenced-column-not-unique",
  summary: "A foreign key refers to columns that are neither the primary key nor unique.",
  orm: "typeorm",
  page: {
    explanation:
      "PostgreSQL refuses such a foreign key. SQLite creates it, and then refuses every write to the table. MySQL and " +
      "MariaDB refuse it unless some index starts with the columns; with one it is a warning, since a key can match " +
      "several rows. A partial index does not count.\n\n" +
      "Relations with `createForeignKeyConstraints: false` are exempt, and so are tables that TypeORM does not " +
      "synchronize or that have an index which it leaves alone.\n\nThe fix makes the columns unique.",
    wrong: example(""),
    right: example("{ unique: true }"),
  },
  check: (entity, { unit }) =>
    referencesOf(entity, unit).flatMap((reference) => {
      const { end, entries, names, to } = reference;
      if (names.length === 0 || names.length < entries.length || isPartOfKey(reference)) return [];
      const outcome = unlessUnique(reference, names, unit);
      if (!outcome) return [];
      const what = names.length === 1 ? `${to.name}.${names[0]}` : `${to.name}(${names.join(", ")})`;
      return {
        severity: outcome.severity,
        subject: reference.list,
        message: `${label(end.relation)} refers to \`${what}\`, which is not unique. ${outcome.effect}`,
        at: entries[0]!.referenced!.at,
        fixes: offer(`Make ${what} unique`, makeUnique(reference, unit)),
      };
    }),
};

function makeUnique({ to, names }: Reference, unit: UnitModel): Changes {
  const columns = columnsOf(to).filter(({ path }) => names.includes(path));
  const [first] = columns;
  // MySQL indexes these types only up to a length.
  const isLong = columns.some(({ columnType }) => /text|blob|json/.test(ifKnown(columnType?.value) ?? ""));
  if (columns.length !== names.length || (isLong && isMysqlFamily(unit.info))) return undefined;
  const isOwn = names.length === 1 && first!.decorator.name === "Column" && first!.declaredIn.name === to.ref.name;
  const inPlace = isOwn ? alterOptions(first!, { unique: true }) : undefined;
  return inPlace ?? addDecorator(to, decoratorBeside(to.decorator, "Unique", list(names)));
}
