/** `new EntitySchema` and `defineEntity`, read as the decorated class that would mean the same. */
import type { ClassFact, DeclarationRef, DecoratorFact, MemberFact, ObjectValue, Value } from "../../../model/facts";
import type { Span } from "../../../model/span";
import { ifKnown, isUnknown, type Maybe } from "../../../model/unknown";
import { asOptions, flagOption, option, present, textOf, textOption, whyUnknown } from "../../../model/values";
import type { Source } from "../../../source/source";
import { apiName, corePackage } from "../packages";
import { builderOptions } from "./builders";
import { schemaKinds } from "./decorators";
import { orResult } from "./options";

export const schemaWords = ["EntitySchema", "defineEntity"];

export interface Schema {
  ref: DeclarationRef;
  options: ObjectValue;
  /** The class that its rows become. */
  target?: DeclarationRef;
  at: Span;
}

export function asSchema(value: Value): Schema | undefined {
  if (value.kind !== "call" || !value.ref || !schemaWords.includes(apiName(value.callee) ?? "")) return undefined;
  const options = asOptions(value.args[0], value.at);
  const given = options.entries.get("class");
  return { ref: value.ref, options, target: given?.kind === "class" ? given.ref : undefined, at: value.at };
}

/** `lineage` is the target class and its bases. */
export function schemaAsClass(source: Source, { ref, options, at }: Schema, lineage: ClassFact[]): ClassFact {
  const [target] = lineage;
  const named = options.entries.get("class") ?? options.entries.get("name");
  const nameAt = named?.at ?? at;
  const properties = asOptions(orResult(option(options, "properties")), at);
  const fields = lineage.flatMap(({ members }) => members);
  const kind = flagOption(options, "embeddable") === true ? "Embeddable" : "Entity";
  return {
    ref,
    name: target?.name ?? ifKnown(textOption(options, "name")) ?? ref.name,
    at,
    nameAt,
    abstract: false,
    base: baseOf(options) ?? target?.base,
    members: [...properties.entries].map(([name, value]) =>
      memberOf(
        source,
        name,
        value,
        fields.find((field) => field.name === name),
      ),
    ),
    decorators: [standIn(kind, options, nameAt, "object")],
    unfollowed: properties.rest ? [properties.rest] : [],
    construction: target?.construction ?? { declared: false, arrays: [] },
    broken: source.firstSyntaxFault(ref.file) && { kind: "unknown", reason: "the file has a syntax error", at },
  };
}

export function standIn(
  name: string,
  options: ObjectValue,
  nameAt: Span,
  standsFor: DecoratorFact["standsFor"],
): DecoratorFact {
  return { module: corePackage, name, args: [options], at: options.at, nameAt, direct: false, standsFor };
}

function baseOf(options: ObjectValue): ClassFact["base"] {
  const given = present(options.entries.get("extends"));
  if (!given || given.kind === "external") return given;
  const ref = given.kind === "class" || given.kind === "call" ? given.ref : undefined;
  return ref ? { kind: "class", ref } : whyUnknown(given);
}

function memberOf(source: Source, name: string, written: Value, field: MemberFact | undefined): MemberFact {
  const value = orResult(written);
  const built = builderOptions(value);
  const options = built ?? asOptions(value, value.at);
  const entry = source.entryAround(written.at);
  const nameAt = entry?.key ?? written.at;
  const decorator = decoratorNameOf(options);
  return {
    kind: "field",
    name,
    at: entry?.at ?? written.at,
    nameAt,
    optional: field?.optional ?? false,
    annotation: field?.annotation,
    initial: field?.initial,
    reflected: undefined,
    decorators: isUnknown(decorator) ? [] : [standIn(decorator, options, nameAt, built ? "builder" : "object")],
    unfollowed: isUnknown(decorator) ? [decorator] : [],
  };
}

function decoratorNameOf(options: ObjectValue): Maybe<string> {
  const given = option(options, "kind");
  const member = given?.kind === "external" ? /^ReferenceKind\.(\w+)$/.exec(apiName(given) ?? "")?.[1] : undefined;
  if (member) {
    const name = member.toLowerCase().replace(/(?:^|_)(.)/g, (_, letter: string) => letter.toUpperCase());
    if (name !== "Scalar") return name;
  }
  const kind = member ? undefined : textOf(given);
  if (isUnknown(kind)) return kind;
  const [name] = [...schemaKinds].find(([, each]) => each === kind) ?? [];
  return name ?? (flagOption(options, "enum") === true ? "Enum" : "Property");
}
