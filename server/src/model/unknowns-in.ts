import { isUnknown, type Unknown } from "./unknown";

/** Every unknown in a table of an implied schema, or in a part of one. */
export function unknownsIn(part: unknown): Unknown[] {
  const found: Unknown[] = [];
  function visit(value: unknown): void {
    if (isUnknown(value)) found.push(value);
    else if (typeof value === "object" && value !== null) {
      for (const key in value) if (key !== "origin") visit((value as Record<string, unknown>)[key]);
    }
  }
  visit(part);
  return found;
}
