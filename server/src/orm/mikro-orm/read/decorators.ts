import type { Cardinality, Declared } from "../../../model/entity";
import type { Decorated, DecoratorFact, ObjectValue, Value } from "../../../model/facts";
import { unknown, type Unknown } from "../../../model/unknown";
import { asOptions, isAlways, present } from "../../../model/values";
import type { Source } from "../../../source/source";
import { isOrmPackage, mayMap } from "../../foreign-packages";
import { relationDecorators } from "../../relations";
import { decoratorsPackage, isApiPackage, packageWord } from "../packages";

export const scalarDecorators = new Set(["Property", "PrimaryKey", "SerializedPrimaryKey", "Enum", "Formula"]);

export const cardinalities = new Map<string, Cardinality>(
  Object.entries(relationDecorators).map(([cardinality, name]) => [name, cardinality as Cardinality]),
);

/** The `kind` that a schema has for each decorator. A builder's method is the decorator's name with a small first letter. */
export const schemaKinds = new Map([
  ["ManyToOne", "m:1"],
  ["OneToOne", "1:1"],
  ["OneToMany", "1:m"],
  ["ManyToMany", "m:n"],
  ["Embedded", "embedded"],
]);

export const decoratorNames = [
  ...["Entity", "Embeddable", "Embedded", "Index", "Unique", "Check"],
  ...scalarDecorators,
  ...cardinalities.keys(),
];

/** The options that each decorator also takes as its leading arguments. */
export const leadingOptions = new Map([
  ["ManyToOne", ["entity"]],
  ["Embedded", ["entity"]],
  ["Enum", ["items"]],
  ["Formula", ["formula"]],
  ["OneToOne", ["entity", "mappedBy"]],
  ["OneToMany", ["entity", "mappedBy"]],
  ["ManyToMany", ["entity", "mappedBy"]],
]);

export function ownDecorators({ decorators }: Decorated): DecoratorFact[] {
  return decorators.filter(({ module }) => isApiPackage(module));
}

export function findDecorator(holder: Decorated, name: string): DecoratorFact | undefined {
  return holder.decorators.find((decorator) => decorator.name === name && isApiPackage(decorator.module));
}

export function declaresProperty({ name }: DecoratorFact): boolean {
  return scalarDecorators.has(name) || cardinalities.has(name) || name === "Embedded";
}

/** The decorators that may map something without our seeing it. */
export function unreadDecorators(source: Source, { decorators, unfollowed }: Decorated): Unknown[] {
  const foreign = decorators.filter(
    ({ module, name, at }) =>
      (!isOrmPackage(module) && mayMap(source, module, packageWord, at.file)) || name.startsWith("MetadataStorage"),
  );
  return [
    ...unfollowed,
    ...foreign.map(({ module, name, at }) => unknown(`\`${name}\` comes from "${module}", which is not followed`, at)),
  ];
}

/** How many of a decorator's arguments come before its options. */
export function leadingCount({ name, args }: DecoratorFact): number {
  const most = leadingOptions.get(name)?.length ?? 0;
  const isOptions = (arg: Value, index: number): boolean =>
    isAlways(arg, ({ kind }) => kind === "object") ?? (index === 0 && args.length === 1 && name !== "Formula");
  const index = args.slice(0, most).findIndex(isOptions);
  return index < 0 ? Math.min(most, args.length) : index;
}

/** All that the arguments say, as one object. */
export function optionsOf(decorator: DecoratorFact): ObjectValue {
  const { name, args, nameAt } = decorator;
  const count = leadingCount(decorator);
  const options = asOptions(args[count], nameAt);
  if (count === 0) return options;
  const entries = new Map(options.entries);
  for (const [index, key] of leadingOptions.get(name)!.slice(0, count).entries()) {
    // Even `undefined` in its place beats the option.
    if (present(args[index])) entries.set(key, args[index]!);
    else entries.delete(key);
  }
  return { ...options, entries };
}

export function declaredBy(decorator: DecoratorFact): Declared {
  return { decorator, options: optionsOf(decorator) };
}

/** Undefined for a class without that decorator. */
export function optionsOn(fact: Decorated, name: "Entity" | "Embeddable"): ObjectValue | undefined {
  const decorator = findDecorator(fact, name);
  return decorator && optionsOf(decorator);
}

/** Version 7 keeps its decorators in a package of their own, once for each of TypeScript's two kinds. */
export function decoratorsModuleOf(source: Source, file: string): string {
  const imported = [...source.importsOf(file).values()].find(({ specifier }) =>
    specifier.startsWith(decoratorsPackage),
  );
  const kind = source.settingsOf(file).experimentalDecorators === false ? "es" : "legacy";
  return imported?.specifier ?? `${decoratorsPackage}/${kind}`;
}

/** Those that take effect. The `@Property` of ES decorators loses `name`, which the others take for `fieldName`. */
export function propertyOptionsOf(source: Source, decorator: DecoratorFact): ObjectValue {
  const options = optionsOf(decorator);
  const { name, module, at } = decorator;
  const mayLoseName = name === "Property" && module === decoratorsPackage && options.entries.has("name");
  if (!mayLoseName || !decoratorsModuleOf(source, at.file).endsWith("/es")) return options;
  return { ...options, entries: new Map([...options.entries].filter(([key]) => key !== "name")) };
}
