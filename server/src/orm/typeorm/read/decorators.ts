import type { Cardinality, ColumnRole } from "../../../model/entity";
import type { Decorated, DecoratorFact, Value } from "../../../model/facts";
import { unknown, type Unknown } from "../../../model/unknown";
import { isAlways, present } from "../../../model/values";
import type { Source } from "../../../source/source";
import { mayMap } from "../../foreign-packages";

export const packageName = "typeorm";

export const entityKinds = new Map<string, "table" | "child" | "view">([
  ["Entity", "table"],
  ["ChildEntity", "child"],
  ["ViewEntity", "view"],
]);

export const columnRoles = new Map<string, ColumnRole>([
  ["Column", "regular"],
  ["PrimaryColumn", "regular"],
  ["PrimaryGeneratedColumn", "regular"],
  ["ObjectIdColumn", "regular"],
  ["ViewColumn", "regular"],
  ["CreateDateColumn", "create-date"],
  ["UpdateDateColumn", "update-date"],
  ["DeleteDateColumn", "delete-date"],
  ["VersionColumn", "version"],
  ["VirtualColumn", "virtual"],
  ["TreeLevelColumn", "tree-level"],
]);

export const cardinalities = new Map<string, Cardinality>([
  ["OneToOne", "one-to-one"],
  ["ManyToOne", "many-to-one"],
  ["OneToMany", "one-to-many"],
  ["ManyToMany", "many-to-many"],
  ["TreeParent", "many-to-one"],
  ["TreeChildren", "one-to-many"],
]);

export const decoratorNames = [
  ...entityKinds.keys(),
  ...columnRoles.keys(),
  ...cardinalities.keys(),
  ...["JoinColumn", "JoinTable", "RelationId", "ForeignKey", "Generated"],
  ...["Index", "Unique", "Check", "Exclusion", "TableInheritance", "Tree"],
];

export function ownDecorators({ decorators }: Decorated): DecoratorFact[] {
  return decorators.filter(({ module }) => module === packageName);
}

export function findDecorator(holder: Decorated, name: string): DecoratorFact | undefined {
  return holder.decorators.find((decorator) => decorator.module === packageName && decorator.name === name);
}

/** The decorators that may map something without our seeing it. */
export function unreadDecorators(source: Source, { decorators, unfollowed }: Decorated): Unknown[] {
  const foreign = decorators.filter(
    ({ module, name, at }) =>
      (module !== packageName && mayMap(source, module, packageName, at.file)) || name.startsWith("getMetadataArgs"),
  );
  return [
    ...unfollowed,
    ...foreign.map(({ module, name, at }) => unknown(`\`${name}\` comes from "${module}", which is not followed`, at)),
  ];
}

export function isText(value: Value | undefined): boolean | undefined {
  const given = present(value);
  return given ? isAlways(given, (known) => known.kind === "literal" && typeof known.value === "string") : false;
}

export function isObject(value: Value | undefined): boolean | undefined {
  const given = present(value);
  return given ? isAlways(given, (known) => known.kind === "object") : false;
}

/**
 * Splits `(first, options)` from `(options)`. A lone argument that is unknown may be either,
 * and so is given as both.
 */
export function firstAndOptions([first, second]: Value[]): { first?: Value; options?: Value } {
  const opaque = first?.kind === "external" || first?.kind === "call" || first?.kind === "instance";
  const isOptions = opaque && !isTypeConstructor(first) ? undefined : isObject(first);
  if (isOptions) return { options: first };
  return { first: present(first), options: isOptions === undefined && !present(second) ? first : second };
}

export function isTypeConstructor(value: Value | undefined): boolean {
  return value?.kind === "external" && value.module === "global" && /^[A-Z]\w+$/.test(value.name);
}
