import type { Cardinality, JoinColumn, LinkTable, RelationProperty, Written } from "../../../model/entity";
import type { DeclarationRef, DecoratorFact, MemberFact, ObjectValue, Value } from "../../../model/facts";
import { isUnknown, unknown, type Maybe } from "../../../model/unknown";
import { asOptions, option, placeOf, present, whyUnknown, writtenText } from "../../../model/values";
import { findDecorator, firstAndOptions, ownDecorators } from "./decorators";
import type { Placement } from "../../placement";

export function readRelation(
  decorator: DecoratorFact,
  cardinality: Cardinality,
  placement: Placement,
): RelationProperty {
  const { member, declaredIn } = placement;
  const isTree = decorator.name.startsWith("Tree");
  const [target, ...rest] = isTree ? [undefined, undefined, ...decorator.args] : decorator.args;
  const { first: inverse, options } = firstAndOptions(rest as Value[]);
  const join = readJoin(member);
  const linkTable = readLinkTable(member);
  return {
    kind: "relation",
    ...placement,
    cardinality,
    decorator,
    options: asOptions(options, decorator.nameAt),
    doubt: placement.doubt ?? decorator.condition ?? join?.decorator.condition ?? linkTable?.decorator.condition,
    target: isTree ? { value: declaredIn, at: decorator.nameAt } : readTarget(target, decorator),
    inverse: readPath(inverse, decorator),
    join,
    linkTable,
  };
}

/** `() => Toy`, `"Toy"` or `() => "Toy"`. */
export function readTarget(value: Value | undefined, decorator: DecoratorFact): Written<DeclarationRef | string> {
  const named = value?.kind === "function" ? value.returns : value;
  if (!named) return { value: unknown("the target is missing", decorator.at), at: decorator.nameAt };
  const at = placeOf(named, decorator);
  if (named.kind === "class") return { value: named.ref, at };
  if (named.kind === "call" && named.ref && named.callee.name === "EntitySchema") return { value: named.ref, at };
  return { value: named.kind === "literal" && typeof named.value === "string" ? named.value : whyUnknown(named), at };
}

/** `(toy) => toy.dog` or `"dog"`. */
export function readPath(value: Value | undefined, decorator: DecoratorFact): Written<string | undefined> | undefined {
  if (value?.kind !== "function") return writtenText(value, decorator);
  const { returns } = value;
  if (returns.kind === "parameter") return { value: returns.path.join("."), at: placeOf(returns, decorator) };
  return writtenText(returns, decorator) ?? { value: undefined, at: placeOf(value, decorator) };
}

function readJoin(member: MemberFact): RelationProperty["join"] {
  const decorators = ownDecorators(member).filter(({ name }) => name === "JoinColumn");
  if (!decorators[0]) return undefined;
  const lists = decorators.map((decorator) => readJoinColumns(decorator.args[0], decorator) ?? [{}]);
  return { decorator: decorators[0], columns: lists.find(isUnknown) ?? (lists as JoinColumn[][]).flat() };
}

function readJoinColumns(value: Value | undefined, decorator: DecoratorFact): Maybe<JoinColumn[] | undefined> {
  const given = present(value);
  if (!given) return undefined;
  if (given.kind === "array" ? given.rest : given.kind !== "object") return whyUnknown(given);
  return (given.kind === "array" ? given.items : [given]).map((item) => {
    const options = asOptions(item, decorator.nameAt);
    return {
      name: writtenText(option(options, "name"), decorator),
      referenced: writtenText(option(options, "referencedColumnName"), decorator),
      constraintName: writtenText(option(options, "foreignKeyConstraintName"), decorator),
    };
  });
}

function readLinkTable(member: MemberFact): LinkTable | undefined {
  const decorator = findDecorator(member, "JoinTable");
  if (!decorator) return undefined;
  const options: ObjectValue = asOptions(decorator.args[0], decorator.nameAt);
  const side = (key: string): Maybe<JoinColumn[] | undefined> =>
    readJoinColumns(present(option(options, key)) ?? option(options, `${key}s`), decorator);
  return {
    decorator,
    options,
    name: writtenText(option(options, "name"), decorator),
    ownerColumns: side("joinColumn"),
    inverseColumns: side("inverseJoinColumn"),
  };
}
