/** Restates an `EntitySchema` as the decorated class that means the same, so that one reader serves both. */
import {
  ensureMember,
  type ClassFact,
  type DeclarationRef,
  type DecoratorFact,
  type ObjectValue,
  type Value,
} from "../../../model/facts";
import { contains, type Span } from "../../../model/span";
import { isUnknown, unknown, type Unknown } from "../../../model/unknown";
import { asOptions, flagOption, option, present, textOption, whyUnknown } from "../../../model/values";
import { cardinalities, packageName } from "./decorators";

export interface EntitySchema {
  ref: DeclarationRef;
  options: ObjectValue;
  /** The class whose instances it describes. */
  target?: DeclarationRef;
  at: Span;
}

const entityDecorators: Record<string, string> = { view: "ViewEntity", "entity-child": "ChildEntity" };

const columnDecorators = {
  virtualProperty: "VirtualColumn",
  objectId: "ObjectIdColumn",
  treeLevel: "TreeLevelColumn",
  version: "VersionColumn",
  deleteDate: "DeleteDateColumn",
  updateDate: "UpdateDateColumn",
  createDate: "CreateDateColumn",
};

/** For each list of a schema: the decorator that an item stands for, and the keys that are its leading arguments. */
const classLists: Record<string, [decorator: string, ...keys: string[]]> = {
  indices: ["Index", "name", "columns"],
  uniques: ["Unique", "name", "columns"],
  checks: ["Check", "name", "expression"],
  exclusions: ["Exclusion", "name", "expression"],
  foreignKeys: ["ForeignKey", "target", "columnNames", "referencedColumnNames"],
  trees: ["Tree", "type", "options"],
};

export function asEntitySchema(value: Value): EntitySchema | undefined {
  if (value.kind !== "call" || !value.ref) return undefined;
  if (value.callee.module !== packageName || value.callee.name !== "EntitySchema") return undefined;
  const options = asOptions(value.args[0], value.at);
  const target = option(options, "target");
  return { ref: value.ref, options, target: target?.kind === "class" ? target.ref : undefined, at: value.at };
}

export function schemaAsClass({ ref, options, target, at }: EntitySchema, base: ClassFact["base"]): ClassFact {
  const named = option(options, "name");
  const nameAt = named && contains(at, named.at) ? named.at : at;
  const name = target?.name ?? textOption(options, "name");
  const fact: ClassFact = {
    ref,
    name: typeof name === "string" ? name : ref.name,
    at,
    nameAt,
    abstract: false,
    construction: { declared: false, arrays: [] },
    base,
    decorators: [],
    unfollowed: options.rest ? [options.rest] : [],
    members: [],
  };
  const decorate = (decoratorName: string, args: (Value | undefined)[], place = nameAt): void => {
    fact.decorators.push({ ...decorator(decoratorName, args, contains(at, place) ? place : nameAt), at });
  };

  const table = only(options, ["schema", "database", "synchronize", "withoutRowid", "expression"]);
  const kind = textOption(options, "type");
  // The default table name is made from the entity's, so it is unknown along with that.
  const tableName = present(option(options, "tableName")) ?? (isUnknown(name) ? name : undefined);
  decorate((typeof kind === "string" && entityDecorators[kind]) || "Entity", tableName ? [tableName, table] : [table]);
  const inheritance = present(options.entries.get("inheritance"));
  if (inheritance) decorate("TableInheritance", [inheritance]);

  for (const [list, [decoratorName, ...keys]] of Object.entries(classLists)) {
    for (const item of itemsOf(options.entries.get(list), fact.unfollowed)) {
      const given = asOptions(item, item.at);
      const leading = keys.map((key) => option(given, key)).filter((value, i) => present(value) || keys[i] !== "name");
      decorate(decoratorName, [...leading, without(given, "type")], item.at);
    }
  }
  const groups = { columns: columnOf, relations: relationOf, embeddeds: embeddedOf };
  for (const [group, decoratorsOf] of Object.entries(groups)) {
    const entries = asOptions(options.entries.get(group), at);
    if (entries.rest) fact.unfollowed.push(entries.rest);
    for (const [key, value] of entries.entries) {
      if (present(value)) addMember(fact, key, value.at, decoratorsOf(asOptions(value, value.at)));
    }
  }
  return fact;
}

function itemsOf(list: Value | undefined, doubts: Unknown[]): Value[] {
  const given = present(list);
  if (given && (given.kind !== "array" || given.rest)) doubts.push(whyUnknown(given));
  return given?.kind === "array" ? given.items : [];
}

function decorator(name: string, args: (Value | undefined)[], at: Span): DecoratorFact {
  const given = args.map((arg): Value => arg ?? { kind: "literal", value: undefined, at });
  return { module: packageName, name, args: given, at, nameAt: at, direct: false };
}

function only(options: ObjectValue, keys: string[]): ObjectValue {
  return { ...options, entries: new Map([...options.entries].filter(([key]) => keys.includes(key))) };
}

/** For an option that decorators have and a schema ignores. */
function without(options: ObjectValue, key: string): ObjectValue {
  return { ...options, entries: new Map([...options.entries].filter(([other]) => other !== key)) };
}

/** A column and a relation may share a name. */
function addMember(fact: ClassFact, name: string, at: Span, decorators: DecoratorFact[] | Unknown): void {
  const member = ensureMember(fact, name, at);
  if (isUnknown(decorators)) member.unfollowed.push(decorators);
  else member.decorators.push(...decorators);
}

function columnOf(options: ObjectValue): DecoratorFact[] | Unknown {
  const { at } = options;
  const [mode, name = "Column"] = Object.entries(columnDecorators).find(([key]) => flagOption(options, key)) ?? [];
  const isSure = mode === undefined || flagOption(options, mode);
  if (isUnknown(isSure)) return isSure;
  const foreignKey = present(option(options, "foreignKey"));
  const key = foreignKey && asOptions(foreignKey, at);
  return [
    decorator(name, [without(options, "generatedIdentity")], at),
    ...(name !== "Column" && flagOption(options, "unique") === true ? [decorator("Unique", [], at)] : []),
    ...(key ? [decorator("ForeignKey", [option(key, "target"), option(key, "inverseSide"), key], at)] : []),
  ];
}

function relationOf(options: ObjectValue): DecoratorFact[] | Unknown {
  const { at } = options;
  const type = textOption(options, "type");
  const [name] = [...cardinalities].find(([, cardinality]) => cardinality === type) ?? [];
  if (!name) return isUnknown(type) ? type : unknown("the relation has no `type`", at);
  const joining = (key: string, decoratorName: string): DecoratorFact[] => {
    const given = present(option(options, key));
    if (!given || (given.kind === "literal" && !given.value)) return [];
    const args = given.kind === "literal" ? [] : [given.kind === "object" ? without(given, "synchronize") : given];
    return [
      { ...decorator(decoratorName, args, at), condition: given.kind === "unknown" ? whyUnknown(given) : undefined },
    ];
  };
  const tree = ["Parent", "Children"].find((end) => flagOption(options, `tree${end}`) === true);
  const inverse = present(option(options, "inverseSide"));
  return [
    tree && !inverse
      ? decorator(`Tree${tree}`, [options], at)
      : decorator(name, [option(options, "target"), inverse, options], at),
    ...joining("joinColumn", "JoinColumn"),
    ...joining("joinTable", "JoinTable"),
  ];
}

function embeddedOf(options: ObjectValue): DecoratorFact[] | Unknown {
  const given = option(options, "schema");
  const schema = given && asEntitySchema(given);
  if (!schema) return unknown("the embedded schema is not a constant of the project", options.at);
  return [
    decorator("Column", [{ kind: "class", ref: schema.ref, at: options.at }, only(options, ["prefix"])], options.at),
  ];
}
