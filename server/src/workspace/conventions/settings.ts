/** What the readers of formatter settings share. */
import { posix } from "node:path";
import picomatch from "picomatch";
import type { CodeStyle } from "../../model/conventions";

export type TextOf = (file: string) => string | undefined;
export type Fields = Record<string, unknown>;

/** A style in the parts that tools set one by one. What is undefined is left to the next source. */
export interface StyleSettings extends Partial<Omit<CodeStyle, "indent">> {
  tabs?: boolean;
  indentWidth?: number;
}

export interface Formatter {
  settings: StyleSettings;
  /** What holds where the settings are silent. Empty when some of them cannot be read. */
  defaults: StyleSettings;
  readsEditorConfig: boolean;
}

/** The later one wins. */
export function layered(...layers: StyleSettings[]): StyleSettings {
  return Object.fromEntries(layers.flatMap(Object.entries).filter(([, value]) => value !== undefined));
}

export function fieldsOf(value: unknown): Fields {
  return typeof value === "object" && value !== null ? (value as Fields) : {};
}

export function listOf(value: unknown): unknown[] {
  return value === undefined ? [] : [value].flat();
}

export function choice<T>(value: unknown, meanings: Record<string, T>): T | undefined {
  return Object.hasOwn(meanings, String(value)) ? meanings[String(value)] : undefined;
}

export function size(value: unknown): number | undefined {
  const number = Number(value);
  return Number.isInteger(number) && number > 0 && number <= 1000 ? number : undefined;
}

export const lineEnds = { lf: "\n", crlf: "\r\n" } as const;

/** A pattern without a slash is for a file's name at any depth. */
export function matchesAny(patterns: unknown, folder: string, file: string): boolean {
  return listOf(patterns).some((pattern) => {
    if (typeof pattern !== "string" || pattern === "") return false;
    const glob = pattern.includes("/") ? pattern.replace(/^\.?\//, "") : `**/${pattern}`;
    return glob !== "" && picomatch(glob, { dot: true })(posix.relative(folder, file));
  });
}
