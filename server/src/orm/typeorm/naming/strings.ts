/** Changes of text that give TypeORM's results, oddities included. */
import { createHash } from "node:crypto";

/** Before 1.0 the text was URI-encoded before it was hashed. */
export function sha1(text: string, encoded: boolean): string {
  return createHash("sha1")
    .update(encoded ? encodeURIComponent(Buffer.from(text).toString()) : text)
    .digest("hex");
}

/** `HTTPLog2Go` is `http_log2_go`. */
export function snakeCase(text: string): string {
  return text.replace(/(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, "_").toLowerCase();
}

/** Only the first letter and those after a separator change: `DOG_id` is `dOGId`. */
export function camelCase(text: string, firstCapital = false): string {
  const joined = (part: string): string => part.replace(/[\s_-](\w)/g, (_, letter: string) => letter.toUpperCase());
  if (firstCapital) return joined(` ${text}`);
  return /^[A-Z]/.test(text) ? text.charAt(0).toLowerCase() + joined(text.slice(1)) : joined(text);
}

/** Lower-cases the rest of each word: `zipCode` is `Zipcode`. */
export function titleCase(text: string): string {
  return text.replace(/(\w)(\S*)/g, (_, first: string, rest: string) => first.toUpperCase() + rest.toLowerCase());
}

/** For a link table's name that is too long: three letters of each segment, or two of each word in it. */
export function shortenSegments(name: string): string {
  return name
    .split("_")
    .map((segment) => {
      const words = segment.split(/ |(?<=[a-z\xE0-\xFF])(?=[A-Z\xC0-\xDF])/);
      return words.map((word) => word.slice(0, words.length > 1 ? 2 : 3)).join("");
    })
    .join("_");
}

/** What a PostgreSQL enum type is called without `enumName`. No naming strategy has a say in it. */
export function defaultEnumName(table: string, column: string): string {
  return `${table}_${column.toLowerCase()}_enum`;
}
