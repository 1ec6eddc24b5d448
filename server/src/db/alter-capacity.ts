/** Which conversions between the types of a server keep every value. What is not known to is taken not to. */
import type { Column } from "../model/schema";

/** `size` is in bits for an integer or a mantissa, in characters or bytes for text, and in digits for the others. */
export type Capacity =
  | { family: "integer"; size: number; unsigned?: boolean }
  | { family: "decimal"; size: number; scale: number; unsigned?: boolean }
  | { family: "float"; size: number; unsigned?: boolean }
  /** `padded` text does not tell trailing spaces from padding. */
  | { family: "text" | "bytes"; size: number; padded?: boolean }
  /** A time, by the type's name and the digits after its seconds. */
  | { family: "time"; name: string; size: number }
  /** Anything else that has one faithful spelling as text, of at most `size` characters. */
  | { family: "printable"; size: number };

export function fits(from: Capacity | undefined, to: Capacity | undefined): boolean {
  if (!from || !to) return false;
  if ("unsigned" in to && to.unsigned && !("unsigned" in from && from.unsigned)) return false;
  switch (to.family) {
    case "integer":
      return from.family === "integer" && magnitude(from) <= magnitude(to);
    case "decimal":
      if (from.family === "integer") return digitsOf(from) <= to.size;
      return from.family === "decimal" && from.size <= to.size && from.scale <= to.scale;
    case "float":
      return from.family === "integer" ? magnitude(from) <= to.size : from.family === "float" && from.size <= to.size;
    case "text":
      if (from.family === "text") return from.size <= to.size && (!to.padded || !!from.padded);
      return printedSize(from) <= to.size;
    case "bytes":
      return from.family === "bytes" && from.size <= to.size && !to.padded;
    case "time":
      return from.family === "time" && from.name === to.name && from.size <= to.size;
    case "printable":
      return false;
  }
}

export function longestValue({ enum: type }: Column): number {
  return Math.max(0, ...(type?.values ?? []).map(({ length }) => length));
}

function magnitude({ size, unsigned }: { size: number; unsigned?: boolean }): number {
  return unsigned ? size : size - 1;
}

function digitsOf(integer: { size: number; unsigned?: boolean }): number {
  return Math.ceil(magnitude(integer) * Math.log10(2));
}

/** NaN where text would not do. */
function printedSize(from: Capacity): number {
  if (from.family === "integer") return digitsOf(from) + 1;
  if (from.family === "decimal") return from.size + from.scale + 3;
  return from.family === "time" ? 40 : from.family === "printable" ? from.size : NaN;
}
