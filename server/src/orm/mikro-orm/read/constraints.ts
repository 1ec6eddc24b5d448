import type { Constraint, Declared, Embedding, Property, Written } from "../../../model/entity";
import type { DecoratorFact, Value } from "../../../model/facts";
import { mapKnown, type Maybe, type Unknown } from "../../../model/unknown";
import { asOptions, noOptions, option, placeOf, present, textOf, whyUnknown, writtenText } from "../../../model/values";
import { pathWithin } from "../../placement";
import { declaredBy } from "./decorators";
import { orResult, textsIn } from "./options";
import { standIn } from "./schemas";

const kinds = new Map<string, Constraint["kind"]>([
  ["Index", "index"],
  ["Unique", "unique"],
  ["Check", "check"],
]);

const lists = { indexes: "Index", uniques: "Unique", checks: "Check" };

export interface ConstraintPlace {
  /** The name of the property that the decorator is on. */
  property?: string;
  embeddedIn: Embedding[];
  doubt?: Unknown;
}

export function readConstraint(decorator: DecoratorFact, place: ConstraintPlace): Constraint | undefined {
  const kind = kinds.get(decorator.name);
  if (!kind) return undefined;
  const { property, embeddedIn } = place;
  const declared = declaredBy(decorator);
  const own = property === undefined ? undefined : [{ value: property, at: decorator.nameAt }];
  const listed = textsIn(declared, kind === "check" ? "property" : "properties");
  const within = ({ value, at }: Written<string>): Written<string> => ({
    value: mapKnown(value, (name) => pathWithin(embeddedIn, name)),
    at,
  });
  return {
    kind,
    ...declared,
    name: writtenText(option(declared.options, "name"), decorator),
    properties: mapKnown(listed ?? own ?? detailedColumns(declared), (names) => (names ?? []).map(within)),
    onProperty: own !== undefined && listed === undefined,
    embeddedIn,
    expression: expressionIn(option(declared.options, "expression"), decorator),
    doubt: place.doubt ?? decorator.condition,
  };
}

/** `columns` gives the order and length of each part, and without `properties` also names them. */
function detailedColumns({ options, decorator }: Declared): Maybe<Written<string>[]> {
  const given = present(options.entries.get("columns"));
  if (!given) return [];
  if (given.kind !== "array" || given.rest) return whyUnknown(given);
  return given.items.flatMap((item) => writtenText(option(asOptions(item, item.at), "name"), decorator) ?? []);
}

/** One that a callback makes from the names of columns is unknown here, and is worked out with the table. */
function expressionIn(value: Value | undefined, decorator: DecoratorFact): Written<string> | undefined {
  const given = present(value);
  const text = textOf(orResult(given));
  return text === undefined ? undefined : { value: text, at: placeOf(given!, decorator) };
}

/** Those that an entity's own options list, as a schema's do. */
export function listedConstraints({ options }: Declared, place: ConstraintPlace): Maybe<Constraint>[] {
  return Object.entries(lists).flatMap(([key, name]): Maybe<Constraint>[] => {
    const list = present(options.entries.get(key));
    if (!list) return [];
    if (list.kind !== "array") return [whyUnknown(list)];
    const read = (item: Value): Constraint =>
      readConstraint(standIn(name, asOptions(item, item.at), item.at, "object"), place)!;
    return [...list.items.map(read), ...(list.rest ? [list.rest] : [])];
  });
}

/** Those that a property's `index`, `unique` and `check` ask for. Their decorator is the property's. */
export function optionConstraints({ options, decorator, path, embeddedIn, doubt }: Property): Constraint[] {
  return [...kinds.values()].flatMap((kind): Constraint[] => {
    const given = present(options.entries.get(kind));
    if (!given || (given.kind === "literal" && !given.value)) return [];
    const isNamed = kind !== "check" && given.kind === "literal" && typeof given.value === "string";
    const isPlain = kind === "check" || given.kind === "literal";
    return [
      {
        kind,
        decorator,
        options: noOptions(given.at),
        name: isNamed ? writtenText(given, decorator) : undefined,
        properties: [{ value: path, at: placeOf(given, decorator) }],
        onProperty: true,
        embeddedIn,
        expression: kind === "check" ? expressionIn(given, decorator) : undefined,
        doubt: doubt ?? (isPlain ? undefined : whyUnknown(given)),
      },
    ];
  });
}
