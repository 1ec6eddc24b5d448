import { InvalidArgumentError } from "commander";

/** An unset shell variable must not pass for a flag that was left out. */
export function nonEmpty(value: string): string {
  if (value.trim() === "") throw new InvalidArgumentError("It is empty.");
  return value;
}

export function wholeNumber(value: string): number {
  if (!/^\d+$/.test(value)) throw new InvalidArgumentError("It must be a whole number, 0 or more.");
  return Number(value);
}

export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, nonEmpty(value)];
}
