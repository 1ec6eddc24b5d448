import type { ColumnProperty, ColumnRole, Written } from "../../../model/entity";
import type { DecoratorFact, MemberFact, ObjectValue, Value } from "../../../model/facts";
import { isUnknown, mapKnown, type Maybe } from "../../../model/unknown";
import {
  asOptions,
  flagOption,
  option,
  placeOf,
  present,
  primitiveOf,
  textOf,
  writtenText,
} from "../../../model/values";
import { findDecorator, firstAndOptions, isTypeConstructor } from "./decorators";
import type { Placement } from "../../placement";

type Generation = ColumnProperty["generation"];

const reflecting = new Set(["Column", "PrimaryColumn", "VirtualColumn"]);
const primaries = new Set(["PrimaryColumn", "PrimaryGeneratedColumn", "ObjectIdColumn"]);

export function readColumn(decorator: DecoratorFact, role: ColumnRole, placement: Placement): ColumnProperty {
  const split = firstAndOptions(decorator.args);
  const options = asOptions(split.options, decorator.nameAt);
  const generates = decorator.name === "PrimaryGeneratedColumn";
  const columnType = writtenType(present(option(options, "type")) ?? (generates ? undefined : split.first), decorator);
  const strategy = generates
    ? ((textOf(split.first) as Generation) ?? "increment")
    : generatedOption(decorator, options);
  const mayBeUntyped = isUnknown(columnType?.value) && mayBeAbsent(option(options, "type") ?? split.first);
  return {
    kind: "column",
    ...placement,
    role,
    decorator,
    options,
    doubt: placement.doubt ?? decorator.condition,
    primary: primaries.has(decorator.name) || flagOption(options, "primary"),
    generation: strategy ?? generatedDecorator(placement.member),
    columnName: writtenText(option(options, "name"), decorator),
    columnType,
    typeIsReflected:
      reflecting.has(decorator.name) && (mayBeUntyped ? (columnType.value as Maybe<never>) : !columnType),
  };
}

function mayBeAbsent(value: Value | undefined): boolean {
  return (
    value?.kind !== "unknown" ||
    !value.candidates ||
    value.candidates.some((each) => !present(each) || each.kind === "unknown")
  );
}

function writtenType(value: Value | undefined, decorator: DecoratorFact): Written<string> | undefined {
  if (value?.kind === "external" && isTypeConstructor(value))
    return { value: value.name, at: placeOf(value, decorator) };
  return writtenText(value, decorator);
}

function generatedOption(decorator: DecoratorFact, options: ObjectValue): Generation {
  if (decorator.name !== "Column" && decorator.name !== "PrimaryColumn") return undefined;
  return mapKnown(primitiveOf(option(options, "generated")), (generated) => {
    if (!generated) return undefined;
    return typeof generated === "string" ? (generated as Generation) : "increment";
  });
}

function generatedDecorator(member: MemberFact): Generation {
  const decorator = findDecorator(member, "Generated");
  return decorator && (decorator.condition ?? (textOf(decorator.args[0]) as Generation) ?? "increment");
}
