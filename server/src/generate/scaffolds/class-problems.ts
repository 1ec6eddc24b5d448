/** What is wrong with a new class whatever the ORM. */
import type { NewClass, NewProperty, NewRelation } from "../../model/scaffold";
import { longestName, wordsOf } from "../words";

type Problem = string | undefined;

const identifier = /^[\p{ID_Start}_][\p{ID_Continue}]*$/u;

/** A class with such a name would hide a global that the compiler's output uses, or have a file that Windows refuses. */
const reserved =
  /^(Array|BigInt|Boolean|Buffer|Date|Error|Function|JSON|Map|Math|Number|Object|Promise|Record|Reflect|Set|String|Symbol|Con|Prn|Aux|Nul|(Com|Lpt)\d)$/i;

function inName(name: string): Problem {
  if (!identifier.test(name) || !/^\P{Ll}/u.test(name) || wordsOf(name).length === 0)
    return "A class name starts with a capital letter, and has only letters, digits and underscores.";
  if (name.length > longestName) return `A class name can have ${longestName} characters at most.`;
  return reserved.test(name) ? `JavaScript or Windows has its own use for the name ${name}.` : undefined;
}

function inMemberName(name: string): Problem {
  if (!identifier.test(name))
    return "A property name starts with a letter, and has only letters, digits and underscores.";
  return name in Object.prototype ? `Every object already has a member named ${name}.` : undefined;
}

function inProperty({ length, precision, scale = 0, values }: NewProperty): Problem {
  const isCount = (value: number | undefined): boolean =>
    value === undefined || (Number.isSafeInteger(value) && value > 0);
  if (!isCount(length)) return "A length is a whole number above zero.";
  if (!isCount(precision) || !Number.isInteger(scale) || scale < 0) return "Give two whole numbers, such as 10, 2.";
  if (scale > (precision ?? 0)) return "There cannot be more digits after the point than in all.";
  if (values?.length === 0) return "Give at least one value.";
  if (values?.some((value) => /\p{C}/u.test(value))) return "A value cannot hold a control character.";
  const distinct = new Set(values?.map((value) => value.toLowerCase()));
  return values && distinct.size < values.length ? "Each value can be there only once." : undefined;
}

function inRelation({ cardinality, target, inverse, nullable }: NewRelation, { kind }: NewClass): Problem {
  const isToOne = cardinality.endsWith("to-one");
  if ((kind === "embeddable" || kind === "base-class") && (!isToOne || inverse !== undefined || target === undefined))
    return "A class without a table can only have one-way relations to one entity.";
  if (cardinality === "one-to-many" && inverse === undefined)
    return "A one-to-many needs its other side, which has the key.";
  return isToOne && target === undefined && !nullable ? "The first row would have none to refer to." : undefined;
}

/** The class may be unfinished. */
export function problemInClass(wanted: NewClass): Problem {
  const { name, table, links, properties, relations } = wanted;
  const isBlank = table !== undefined && (table.trim() !== table || table === "" || /\p{C}/u.test(table));
  const names = [
    ...[...links, ...properties, ...relations].map((member) => member.name),
    ...[...links, ...relations].flatMap(({ inverse }) => inverse ?? []),
  ];
  return [
    inName(name),
    isBlank ? "Give the table a name." : undefined,
    links.some(({ target }) => target === undefined) ? "An association links other entities." : undefined,
    ...names.map(inMemberName),
    ...properties.map(inProperty),
    ...relations.map((relation) => inRelation(relation, wanted)),
  ].find(Boolean);
}
