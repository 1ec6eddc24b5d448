import type { TypeText } from "../../../model/change";
import { isToMany, type RelationProperty } from "../../../model/entity";
import { sameRef } from "../../../model/facts";
import type { Fix } from "../../../model/finding";
import { contains } from "../../../model/span";
import { flagOption } from "../../../model/values";
import type { Changes } from "../../../orm/spelling";
import { exportBeside, renameDecorator, setArgument } from "../../../orm/typeorm/spelling/decorators";
import type { UnitModel } from "../../../orm/unit-model";
import { extendsEntity, mainTable } from "../../../orm/entities";
import { label, offer, typeText, type Rule, type RuleFinding } from "../../rule";
import type { End } from "../../shared/relation-ends";
import { canRetype, declaredType } from "./declared-type";
import { ownerAndDog } from "./examples";
import { endsWhere, otherSideNote, partnerOf, speaksFor } from "./pairs";

export const relationTypeMismatch: Rule = {
  id: "relation-type-mismatch",
  summary: "A relation's type is an array where it loads one entity, the reverse, or another entity.",
  orm: "typeorm",
  page: {
    explanation:
      "TypeORM goes by the decorator and never looks at the type, so the code compiles against something that it will " +
      "not get. Interfaces, and base classes or subclasses of the target, are accepted.\n\n" +
      "The fixes correct the type or the target. When both ends are wrong, `@OneToMany` and `@ManyToOne` were " +
      "probably swapped, and a fix swaps them back, which moves the key to the other table.",
    wrong: ownerAndDog([], ["@ManyToOne(() => Owner, { nullable: false })\nowner!: Owner[];"]),
    right: ownerAndDog([], ["@ManyToOne(() => Owner, { nullable: false })\nowner!: Owner;"]),
  },
  check: (entity, { unit }) =>
    endsWhere(entity, unit, ({ member }) => declaredType(member) !== undefined).flatMap((end) => check(end, unit)),
};

function hasWrongCount({ relation }: End, unit: UnitModel): boolean {
  const type = declaredType(relation.member);
  if (!type || type.many === isToMany(relation)) return false;
  // An interface or a plain class may well extend `Array`.
  return type.many || (type.of !== undefined && unit.entity(type.of) !== undefined);
}

function hasWrongClass({ relation, target }: End, unit: UnitModel): boolean {
  const { of } = declaredType(relation.member)!;
  const typed = of && !sameRef(of, target.ref) ? unit.entity(of) : undefined;
  if (!typed || extendsEntity(typed, target) || extendsEntity(target, typed)) return false;
  // A subclass may have narrowed the target along with a type that is not the one read here.
  if (!contains(relation.member.at, relation.target.at)) return false;
  const [typedTable, targetTable] = [typed, target].map((entity) => mainTable(entity, unit)?.name);
  return typed.name !== target.name && typedTable !== targetTable;
}

function check(end: End, unit: UnitModel): RuleFinding[] {
  const { relation, target } = end;
  const wrongCount = hasWrongCount(end, unit);
  if (!wrongCount && !hasWrongClass(end, unit)) return [];
  const other = partnerOf(end, unit);
  // A decorator that does not fit the other side is reported as that.
  if (relation.inverse && !other) return [];
  const twin = wrongCount && other?.names === relation.path && hasWrongCount(other, unit) ? other : undefined;
  if (twin && !speaksFor(end, twin)) return [];

  const { at } = relation.member.annotation!;
  const loads = isToMany(relation) ? `an array of \`${target.name}\`` : `one \`${target.name}\``;
  const typed = declaredType(relation.member)!.of;
  const retargets = !wrongCount && !relation.inverse && !relation.join && !relation.linkTable && typed;
  return [
    {
      severity: "warning",
      message:
        `${label(relation)} is a ${relation.cardinality} and loads ${loads}, but is typed ${typeText(relation)}.` +
        (twin ? ` The type of ${label(twin.relation)} is wrong too.` : ""),
      at,
      related: twin ? otherSideNote(twin) : [],
      fixes: [
        ...(twin ? swap(relation, twin.relation) : []),
        ...(twin
          ? offer("Correct both types", retype(end), retype(twin))
          : offer(`Change the type to ${target.name}${isToMany(relation) ? "[]" : ""}`, retype(end))),
        ...(retargets && flagOption(relation.options, "nullable", true) === true
          ? offer(
              `Change the target to ${typed.name}`,
              setArgument(relation.decorator, [0], { kind: "thunk", returns: typed }),
            )
          : []),
      ],
    },
  ];
}

function retype({ relation, target }: End): Changes {
  const { member, decorator, options } = relation;
  const type = declaredType(member)!;
  if (!canRetype(member, type) || member.initializer) return undefined;
  if (isToMany(relation)) return [{ kind: "retype", on: member.nameAt, to: [target.ref, "[]"], nullable: false }];
  // `Relation` keeps the reflected type from reading a class too early.
  const to: TypeText = type.promise ? [target.ref] : [exportBeside(decorator, "Relation"), "<", target.ref, ">"];
  return [{ kind: "retype", on: member.nameAt, to, nullable: flagOption(options, "nullable", true) !== false }];
}

/** Join columns and options describe one table's key, and would not hold for the other's. */
function swap(a: RelationProperty, b: RelationProperty): Fix[] {
  const isBare = ({ join, options, decorator }: RelationProperty): boolean =>
    !join && options.entries.size === 0 && /^(OneToMany|ManyToOne)$/.test(decorator.name);
  if (!isBare(a) || !isBare(b)) return [];
  const [first, second] = [a.decorator, b.decorator];
  return offer(
    "Swap @ManyToOne and @OneToMany",
    renameDecorator(first, second.name),
    renameDecorator(second, first.name),
  );
}
