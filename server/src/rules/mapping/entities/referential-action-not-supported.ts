import { relationsOf, type Declared, type Entity } from "../../../model/entity";
import { flagOption, placeOf, textOption } from "../../../model/values";
import { actionOption, alterOptions } from "../../../orm/typeorm/adopt/options";
import { checkedActions, hasSetDefault, sqlActions, type ReferentialEvent } from "../../../orm/typeorm/limits";
import type { UnitModel } from "../../../orm/unit-model";
import { isCertain, isOwner } from "../../../orm/entities";
import { offer, type Rule, type RuleContext, type RuleFinding } from "../../rule";

const example = (action: string): string => `import { Entity, ManyToOne, PrimaryGeneratedColumn } from "typeorm";

@Entity()
export class Dog {
  @PrimaryGeneratedColumn() id!: number;

  @ManyToOne(() => Dog, { onDelete: "${action}" })
  mother!: Dog | null;
}
`;

const events: ReferentialEvent[] = ["onDelete", "onUpdate"];

export const referentialActionNotSupported: Rule = {
  id: "referential-action-not-supported",
  summary: "An `onDelete` or `onUpdate` rule is one that the database or its driver lacks.",
  orm: "typeorm",
  page: {
    explanation:
      'TypeORM copies `onDelete` and `onUpdate` into SQL as they are. Its types offer `"DEFAULT"`, which no database ' +
      "accepts, so creating the foreign key fails. The Oracle driver checks for itself, and throws when the data " +
      "source starts: it has no `RESTRICT`, and no update rule but `NO ACTION`.\n\n" +
      "The fixes remove the rule or, for SQLite and PostgreSQL, write `SET DEFAULT` past TypeORM's types.",
    wrong: example("DEFAULT"),
    right: example("SET NULL"),
  },
  check(entity, context) {
    if (entity.kind === "view") return [];
    const relations = relationsOf(entity).filter((relation) => isOwner(relation) && isCertain(relation, entity));
    const keys = entity.constraints.filter(({ kind, doubt }) => kind === "foreign-key" && !doubt);
    return events.flatMap((event) => [
      ...relations.flatMap(
        (each) => refusedByDriver(each, event, context) ?? refusedInSql(each, event, entity, context.unit),
      ),
      ...keys.flatMap((each) => refusedInSql(each, event, entity, context.unit)),
    ]);
  },
};

function driverType({ unit }: RuleContext): string | undefined {
  const [first] = unit.definitions();
  const type = first && textOption(first.options, "type");
  return typeof type === "string" ? type : undefined;
}

function refusedByDriver(declared: Declared, event: ReferentialEvent, context: RuleContext): RuleFinding[] | undefined {
  const action = textOption(declared.options, event);
  if (typeof action !== "string") return undefined;
  const type = context.shared(driverType);
  if (checkedActions.get(type)?.[event].includes(action) !== false) return undefined;
  return [
    finding(
      declared,
      event,
      `The ${type} driver has no \`${event}: "${action}"\`. The data source throws when it starts.`,
    ),
  ];
}

function refusedInSql(declared: Declared, event: ReferentialEvent, entity: Entity, unit: UnitModel): RuleFinding[] {
  const action = textOption(declared.options, event);
  if (typeof action !== "string" || sqlActions.includes(action.toUpperCase())) return [];
  if (flagOption(declared.options, "createForeignKeyConstraints", true) !== true) return [];
  const isCreated = unit
    .tablesOf(unit.rootOf(entity))
    .some(({ managed, foreignKeys }) => managed === true && foreignKeys.some((key) => key[event] === action));
  if (!isCreated) return [];
  const { dialect } = unit.info;
  const found = finding(
    declared,
    event,
    `\`${action}\` is no referential action in SQL. The database refuses the foreign key.`,
  );
  if (action === "DEFAULT" && dialect && hasSetDefault.includes(dialect))
    found.fixes.unshift(
      ...offer("Change to SET DEFAULT", alterOptions(declared, { [event]: actionOption("SET DEFAULT") })),
    );
  return [found];
}

function finding(declared: Declared, event: ReferentialEvent, message: string): RuleFinding {
  return {
    severity: "error",
    message,
    at: placeOf(declared.options.entries.get(event)!, declared.decorator),
    subject: event,
    fixes: offer(`Remove ${event}`, alterOptions(declared, { [event]: undefined })),
  };
}
