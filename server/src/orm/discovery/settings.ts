/** What a unit keeps of its data source's options. */
import type { ObjectValue, Value } from "../../model/facts";
import { option, present } from "../../model/values";

/** Without these it holds no password, and outlives a change to a list. */
export function withoutOptions(options: ObjectValue, names: RegExp): ObjectValue {
  return { ...options, entries: new Map([...options.entries].filter(([key]) => !names.test(key))) };
}

/** Equal for two data sources that agree on these options. Undefined when one of them is not known. */
export function namingKeyOf(options: ObjectValue, names: string[]): string | undefined {
  const values: (Value | undefined)[] = names.map((name) => present(option(options, name)));
  if (values.some((value) => value?.kind === "unknown")) return undefined;
  return JSON.stringify(values, (key, value: unknown) => {
    if (key === "at") return undefined;
    return value instanceof Map ? [...value] : typeof value === "bigint" ? String(value) : value;
  });
}
