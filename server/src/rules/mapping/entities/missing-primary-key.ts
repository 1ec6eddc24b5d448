import { columnsOf, relationsOf, type Entity } from "../../../model/entity";
import { withChildren } from "../../../orm/entities";
import type { UnitModel } from "../../../orm/unit-model";
import type { Rule } from "../../rule";
import { keyFixes } from "../../shared/key-fixes";

export const missingPrimaryKey: Rule = {
  id: "missing-primary-key",
  orm: "typeorm",
  summary: "A table entity has no primary key.",
  page: {
    explanation: `A table entity has no key of its own, inherited or embedded. The data source throws at start. Views are exempt.

Fixes: make a column the key, or add a generated one. With a database, the fix uses the table's real key.`,
    wrong: `import { Column, Entity } from "typeorm";

@Entity()
export class Dog {
  @Column() name!: string;
}`,
    right: `import { Column, Entity, PrimaryGeneratedColumn } from "typeorm";

@Entity()
export class Dog {
  @PrimaryGeneratedColumn() id!: number;
  @Column() name!: string;
}`,
  },
  check(entity, context) {
    const { unit } = context;
    if (entity.kind !== "table" || entity.decorator.condition || mayHaveKey(entity, unit)) return [];
    if (withChildren(entity, unit).some((child) => mayHaveKey(child, unit))) return [];
    const message = `\`${entity.name}\` has no primary key. The data source throws when it starts.`;
    return [{ severity: "error", message, at: entity.nameAt, fixes: keyFixes(entity, context) }];
  },
};

function mayHaveKey(entity: Entity, unit: UnitModel): boolean {
  const [major, minor = 0] = unit.info.ormVersion ?? [];
  const relationsCanBeKeys = major === undefined || (major === 0 && minor < 3);
  return (
    entity.gaps.length > 0 ||
    columnsOf(entity).some((column) => column.primary !== false || column.doubt) ||
    (relationsCanBeKeys && relationsOf(entity).some(({ options }) => options.entries.has("primary")))
  );
}
