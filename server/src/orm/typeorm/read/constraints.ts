import type { ColumnProperty, Constraint, Embedding, Written } from "../../../model/entity";
import type { DecoratorFact, Value } from "../../../model/facts";
import { isUnknown, mapKnown, type Maybe, type Unknown } from "../../../model/unknown";
import { asOptions, flagOption, noOptions, placeOf, present, whyUnknown, writtenText } from "../../../model/values";
import { isObject, isText } from "./decorators";
import { pathWithin } from "../../placement";
import { readPath, readTarget } from "./relations";

export interface ConstraintSite {
  embeddedIn: Embedding[];
  /** The decorated property, if it is not the class. */
  property?: string;
  doubt?: Unknown;
}

type Details = Pick<Constraint, "kind"> & Partial<Constraint>;

/** Undefined for a decorator that declares no constraint. */
export function readConstraint(decorator: DecoratorFact, site: ConstraintSite): Constraint | undefined {
  const details = readDetails(decorator, site);
  return details && constraintAt(decorator, site, details);
}

/** `@Column({ unique: true })`. The other column decorators ignore that option. */
export function uniqueOption({ decorator, options, name, embeddedIn, doubt }: ColumnProperty): Constraint | undefined {
  const unique = decorator.name === "Column" && flagOption(options, "unique");
  if (!unique) return undefined;
  const site = { embeddedIn, property: name, doubt: doubt ?? (isUnknown(unique) ? unique : undefined) };
  return constraintAt(decorator, site, { kind: "unique" });
}

function constraintAt(
  decorator: DecoratorFact,
  { embeddedIn, property, doubt }: ConstraintSite,
  details: Details,
): Constraint {
  const own = property === undefined ? undefined : [{ value: pathWithin(embeddedIn, property), at: decorator.nameAt }];
  return {
    decorator,
    options: noOptions(decorator.nameAt),
    onProperty: property !== undefined,
    embeddedIn,
    doubt: doubt ?? decorator.condition,
    ...details,
    properties: own ?? details.properties ?? [],
  };
}

function readDetails(decorator: DecoratorFact, site: ConstraintSite): Details | undefined {
  switch (decorator.name) {
    case "Index":
      return { kind: "index", ...namedPropertyList(decorator, site) };
    case "Unique":
      return { kind: "unique", ...namedPropertyList(decorator, site) };
    // TypeORM reads the rest from the entity and its bases only.
    case "Check":
      return site.embeddedIn.length > 0 ? undefined : { kind: "check", ...namedExpression(decorator) };
    case "Exclusion":
      return site.embeddedIn.length > 0 ? undefined : { kind: "exclusion", ...namedExpression(decorator) };
    case "ForeignKey":
      return site.embeddedIn.length > 0 ? undefined : foreignKey(decorator, site);
    default:
      return undefined;
  }
}

/** `([name], [properties], [options])` */
function namedPropertyList(decorator: DecoratorFact, site: ConstraintSite): Partial<Constraint> {
  const args = decorator.args.filter(present);
  const [first] = args;
  const opaque = first?.kind === "call" || first?.kind === "external";
  const named = opaque ? undefined : isText(first);
  // An unknown first argument is the name if a property list follows; alone, it may be anything.
  const isName = named ?? (args[1]?.kind === "array" || args[1]?.kind === "function");
  const rest = isName ? args.slice(1) : args;
  const list = rest[0] && !isObject(rest[0]) && site.property === undefined ? rest[0] : undefined;
  const options = rest.findLast((arg) => isObject(arg) !== false && (arg !== list || rest.length === 1));
  return {
    name: named === false ? undefined : writtenText(first, decorator),
    options: asOptions(options, decorator.nameAt),
    properties: list && propertyList(list, decorator, site.embeddedIn),
  };
}

function propertyList(list: Value, decorator: DecoratorFact, embeddedIn: Embedding[]): Maybe<Written<string>[]> {
  const given = list.kind === "function" ? list.returns : list;
  if ((given.kind !== "array" && given.kind !== "object") || given.rest) return whyUnknown(given);
  if (given.kind === "object") {
    return [...given.entries].map(([key, order]) => ({ value: key, at: placeOf(order, decorator) }));
  }
  return given.items.map((item) => {
    const at = placeOf(item, decorator);
    if (item.kind === "parameter") return { value: item.path.join("."), at };
    const text = writtenText(item, decorator)?.value ?? "";
    // A callback is given the entity's properties, even in an embeddable.
    return { value: mapKnown(text, (name) => (given === list ? pathWithin(embeddedIn, name.trim()) : name)), at };
  });
}

/** `([name], expression, [options])` */
function namedExpression(decorator: DecoratorFact): Partial<Constraint> {
  const [first, second, third] = decorator.args;
  const named = present(second) && !isObject(second);
  return {
    name: named ? writtenText(first, decorator) : undefined,
    expression: writtenText(named ? second : first, decorator),
    options: asOptions(named ? third : second, decorator.nameAt),
  };
}

/** `(target, [referenced], [options])` on a property, `(target, properties, referenced, [options])` on a class. */
function foreignKey(decorator: DecoratorFact, site: ConstraintSite): Details {
  const [target, ...rest] = decorator.args;
  const options = asOptions(rest.find(isObject), decorator.nameAt);
  const [first, second] = rest.filter((arg) => present(arg) && !isObject(arg));
  const onClass = site.property === undefined;
  const inverse = onClass ? undefined : readPath(first, decorator);
  const referenced = onClass
    ? second && propertyList(second, decorator, [])
    : inverse && [{ value: inverse.value ?? "", at: inverse.at }];
  return {
    kind: "foreign-key",
    options,
    name: writtenText(options.entries.get("name") ?? options.rest, decorator),
    properties: onClass && first ? propertyList(first, decorator, []) : undefined,
    references: { target: readTarget(target, decorator), properties: referenced },
  };
}
