import { columnsOf } from "../../../model/entity";
import { sameRef } from "../../../model/facts";
import { allKnown, isUnknown } from "../../../model/unknown";
import { textOption } from "../../../model/values";
import { setOptions } from "../../../orm/typeorm/spelling/decorators";
import { isAtLeast } from "../../../orm/versions";
import { isCertain } from "../../../orm/entities";
import { label, offer, type Rule } from "../../rule";

const example = (options: string): string => `import { Entity, PrimaryColumn } from "typeorm";

@Entity()
export class Lesson {
  @PrimaryColumn({ primaryKeyConstraintName: "lesson_key" }) dogId!: number;
  @PrimaryColumn(${options}) trickId!: number;
}
`;

export const primaryKeyNamesDiffer: Rule = {
  id: "primary-key-names-differ",
  summary: "The columns of one primary key give it different constraint names.",
  orm: "typeorm",
  page: {
    explanation:
      "Every column of a composite primary key must have the same `primaryKeyConstraintName`, or none may have " +
      "one. Otherwise the data source throws when it starts, whatever the database.\n\n" +
      "Each fix writes one of the names on all of the columns.",
    wrong: example(""),
    right: example('{ primaryKeyConstraintName: "lesson_key" }'),
  },
  check(entity, { unit }) {
    if (entity.kind !== "table" || !isAtLeast(unit.info, 0, 3, 7)) return [];
    const key = columnsOf(entity).filter((column) => column.primary === true && isCertain(column, entity));
    const names = allKnown(key.map(({ options }) => textOption(options, "primaryKeyConstraintName")));
    if (isUnknown(names) || new Set(names).size < 2) return [];
    const given = [...new Set(names)].filter((name) => name !== undefined);
    const named = key[names.indexOf(given[0])]!;
    const index = names.findIndex((name) => name !== given[0]);
    const says = names[index] === undefined ? "gives it no name" : `calls it \`${names[index]}\``;
    return [
      {
        severity: "error",
        message: `${label(named)} calls the primary key \`${given[0]}\`, but ${label(key[index]!)} ${says}. The data source throws when it starts.`,
        at: key[index]!.member.nameAt,
        related: [{ at: named.member.nameAt, message: `The key is named \`${given[0]}\` here.` }],
        fixes: given.flatMap((name) =>
          offer(
            `Name the whole key ${name}`,
            // A name on a base class's column would also go to the keys of its other heirs.
            ...key
              .filter((_, place) => names[place] !== name)
              .map((column) =>
                sameRef(column.declaredIn, entity.ref)
                  ? setOptions(column, { primaryKeyConstraintName: name })
                  : undefined,
              ),
          ),
        ),
      },
    ];
  },
};
