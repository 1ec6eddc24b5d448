import type { Expression, TypeText } from "../../../model/change";
import type { Cardinality, Entity, RelationProperty } from "../../../model/entity";
import type { Value } from "../../../model/facts";
import type { UnitInfo } from "../../../model/unit";
import { ifKnown } from "../../../model/unknown";
import { opposite, relationDecorators, selector } from "../../relations";
import type { Changes, NewInverse } from "../../spelling";
import { addDecorator, isEditable, isInside, object, optionArgs } from "../../options";
import { isAtLeast } from "../../versions";
import { decoratorBeside, exportBeside, setArgument } from "./decorators";

/** A relation that names its target in a string has no type for a callback to use. */
function usesStrings({ target, decorator }: RelationProperty): boolean {
  return typeof target.value === "string" || typeof literalOf(decorator.args[1]) === "string";
}

function literalOf(arg: Value | undefined): unknown {
  return arg?.kind === "literal" ? arg.value : undefined;
}

function inverseSide(like: RelationProperty, entity: Entity, path: string): Expression {
  return usesStrings(like) ? path : selector(entity, path);
}

export function setInverse(relation: RelationProperty, target: Entity, path: string): Changes {
  const { decorator } = relation;
  const second = decorator.args[1];
  if (!isEditable(decorator)) return undefined;
  const value = inverseSide(relation, target, path);
  if (second?.kind === "object") return [{ kind: "insert-argument", decorator: decorator.at, index: 1, value }];
  // Changing just the member keeps the user's parameter name.
  if (second?.kind === "function" && second.returns.kind === "parameter" && second.returns.path.length > 0) {
    const { at } = second.returns;
    if (isInside(second.returns, second, decorator)) return [{ kind: "set-value", at, value: path }];
  }
  return setArgument(decorator, [1], value);
}

function ownerDecoratorName(relation: RelationProperty): string {
  return relation.cardinality === "many-to-many" ? "JoinTable" : "JoinColumn";
}

export function makeOwner(relation: RelationProperty): Changes {
  return addDecorator(relation.member, decoratorBeside(relation.decorator, ownerDecoratorName(relation)));
}

/** Before 1.1.1, the mere presence of an inverse side stops a link table's second key from cascading. */
export function inverseStopsCascade(info: UnitInfo): boolean {
  return !isAtLeast(info, 1, 1, 1);
}

/** What a new inverse side must say to leave the schema as it is. */
export function inverseOptions(cardinality: Cardinality, info: UnitInfo): Record<string, Expression> {
  return cardinality === "many-to-many" && inverseStopsCascade(info)
    ? { onDelete: "CASCADE", onUpdate: "CASCADE" }
    : {};
}

export function addInverse({ of, owner, target, name, keyColumn }: NewInverse, info: UnitInfo): Changes {
  const ownerClass: Expression =
    typeof of.target.value === "string" ? owner.name : { kind: "thunk", returns: owner.ref };
  const decorators = [
    decoratorBeside(
      of.decorator,
      relationDecorators[opposite[of.cardinality]],
      ownerClass,
      inverseSide(of, owner, of.path),
      ...optionArgs(of.linkTable ? inverseOptions(of.cardinality, info) : {}),
    ),
  ];
  const keyName =
    keyColumn &&
    (ifKnown(keyColumn.columnName?.value) ?? (keyColumn.name === `${name}Id` ? undefined : keyColumn.name));
  const mustOwn = (of.cardinality === "one-to-one" && !of.join) || (of.cardinality === "many-to-many" && !of.linkTable);
  if (keyName !== undefined) decorators.push(decoratorBeside(of.decorator, "JoinColumn", object({ name: keyName })));
  else if (mustOwn) decorators.push(decoratorBeside(of.decorator, ownerDecoratorName(of)));

  // The two classes now refer to each other, and `Relation` keeps the reflected type from reading one too early.
  const toOne: TypeText = [exportBeside(of.decorator, "Relation"), "<", owner.ref, "> | null"];
  const type = of.cardinality === "many-to-one" || of.cardinality === "many-to-many" ? [owner.ref, "[]"] : toOne;
  return [{ kind: "add-member", on: target.nameAt, place: "last", member: { name, type, decorators } }];
}

export function setTargetName({ decorator }: RelationProperty, name: string): Changes {
  return setArgument(decorator, [0], name);
}
