/** The functions from packages that naming strategies are commonly written with. */
import pluralize from "pluralize";
import type { ExternalRef } from "../../../model/facts";
import type { Plain, Source } from "../../../source/source";
import { packageName } from "../read/decorators";
import { camelCase, sha1, snakeCase, titleCase } from "./strings";

type Helper = (text: string, second: Plain) => string | undefined;

const typeormHelpers: Record<string, Helper> = {
  snakeCase,
  titleCase,
  camelCase: (text, firstCapital) => camelCase(text, Boolean(firstCapital)),
  hash: (text, options) =>
    sha1(text, false).slice(0, (options as { length?: number } | undefined)?.length || undefined),
};

const upperFirst = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** Lodash has further rules for other alphabets, apostrophes and ordinals such as `1st`. */
function lodashWords(text: string): string[] | undefined {
  if (/[^\w .-]|\d(st|nd|rd|th)/i.test(text)) return undefined;
  return (text.match(/[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+/g) ?? []).map((word) => word.toLowerCase());
}

/** In lower case, as the packages of one function each are named. */
const lodashHelpers: Record<string, Helper> = {
  snakecase: (text) => lodashWords(text)?.join("_"),
  kebabcase: (text) => lodashWords(text)?.join("-"),
  camelcase: (text) =>
    lodashWords(text)
      ?.map((word, index) => (index === 0 ? word : upperFirst(word)))
      .join(""),
  upperfirst: upperFirst,
  lowerfirst: (text) => text.charAt(0).toLowerCase() + text.slice(1),
  capitalize: (text) => upperFirst(text.toLowerCase()),
  toupper: (text) => text.toUpperCase(),
  tolower: (text) => text.toLowerCase(),
};

const pluralizeHelpers: Record<string, Helper> = {
  "": (text, count) => (count === undefined ? pluralize.plural(text) : undefined),
  plural: pluralize.plural,
  singular: pluralize.singular,
};

const pluralizeRules = ["addIrregularRule", "addUncountableRule", "addPluralRule", "addSingularRule"];

/** Undefined for a function that is not known here, and for arguments on which it might differ from the real one. */
export function callHelper(
  source: Source,
  { module, name }: ExternalRef,
  args: Plain[],
  isLegacy: boolean,
): string | undefined {
  const [text, second] = args;
  if (typeof text !== "string") return undefined;
  const callIn = (helpers: Record<string, Helper>, key: string): string | undefined =>
    Object.hasOwn(helpers, key) ? helpers[key]!(text, second) : undefined;
  if (module === packageName)
    return name === "RandomGenerator.sha1" ? sha1(text, isLegacy) : callIn(typeormHelpers, name);
  if (module === "lodash" || module === "lodash-es") return callIn(lodashHelpers, name.toLowerCase());
  if (module.startsWith("lodash.")) return callIn(lodashHelpers, module.slice("lodash.".length));
  const isStock = module === "pluralize" && pluralizeRules.every((word) => source.filesContaining(word).length === 0);
  return isStock ? callIn(pluralizeHelpers, name) : undefined;
}
