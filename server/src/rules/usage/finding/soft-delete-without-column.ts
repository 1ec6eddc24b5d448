import type { SourceChange } from "../../../model/change";
import { columnsOf, type Entity } from "../../../model/entity";
import type { Span } from "../../../model/span";
import { decoratorBeside } from "../../../orm/typeorm/spelling/decorators";
import { buildersIn } from "../../../orm/typeorm/usage/builders";
import { ormCallsIn } from "../../../orm/typeorm/usage/calls";
import { tableMatesOf } from "../../../orm/lookup";
import type { Mapped } from "../../../orm/usage";
import { offer, type RuleFinding, type UsageRule } from "../../rule";
import { dogWith, using } from "../dog-examples";

const example = (...members: string[]): string =>
  using(dogWith(...members), "retire(dogs: Repository<Dog>, id: number)", "await dogs.softDelete(id);");

const softMethod = /^(softDelete|softRemove|restore|recover)$/;

export const softDeleteWithoutColumn: UsageRule = {
  id: "soft-delete-without-column",
  summary: "An entity with no `@DeleteDateColumn` is soft-deleted or restored.",
  orm: "typeorm",
  page: {
    explanation:
      "`softDelete`, `softRemove`, `restore` and `recover` write the entity's delete date. Without one they throw " +
      "`MissingDeleteDateColumnError`, on a builder too.\n\nThe fix adds the column, which changes the schema.",
    wrong: example(),
    right: example("@DeleteDateColumn()\ndeletedAt!: Date | null;"),
  },
  check: (context) => [
    ...ormCallsIn(context).flatMap(({ on, method, methodAt, mapped }) =>
      on !== "builder" && softMethod.test(method) ? check(mapped, method, methodAt) : [],
    ),
    ...buildersIn(context).flatMap(({ steps, main, arrives }) =>
      steps.flatMap(({ method, methodAt }) =>
        softMethod.test(method) && !arrives ? check(main?.mapped, method, methodAt) : [],
      ),
    ),
  ],
};

function mayHaveDeleteDate(entity: Entity): boolean {
  return entity.gaps.length > 0 || columnsOf(entity).some(({ role }) => role === "delete-date");
}

function check(mapped: Mapped | undefined, method: string, at: Span): RuleFinding[] {
  if (!mapped || mayHaveDeleteDate(mapped.entity) || tableMatesOf(mapped).some(mayHaveDeleteDate)) return [];
  const { entity } = mapped;
  return [
    {
      severity: "error",
      message: `\`${entity.name}\` has no \`@DeleteDateColumn\`, so \`${method}\` throws.`,
      at,
      related: [{ at: entity.nameAt, message: `\`${entity.name}\` is declared here.` }],
      fixes: offer(`Add a delete date column to ${entity.name}`, addColumn(mapped)),
    },
  ];
}

function addColumn({ entity, unit }: Mapped): SourceChange[] | undefined {
  if (entity.kind === "view" || !unit.classFact(entity.ref)) return undefined;
  const namesake = entity.members.find(({ name }) => name === "deletedAt");
  const decorator = decoratorBeside(entity.decorator, "DeleteDateColumn");
  if (!namesake) {
    const member = { name: "deletedAt", type: ["Date | null"], decorators: [decorator] };
    return [{ kind: "add-member", on: entity.nameAt, place: "last", member }];
  }
  const column = namesake.decorators.find(({ name, direct }) => name === "Column" && direct);
  // `@DeleteDateColumn` takes options alone.
  const isAlike = column?.args.every(({ kind }) => kind === "object");
  return column && isAlike ? [{ kind: "rename-decorator", decorator: column.at, to: decorator }] : undefined;
}
