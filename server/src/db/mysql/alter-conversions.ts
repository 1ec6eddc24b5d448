import type { Column } from "../../model/schema";
import { type Capacity, fits, longestValue } from "../alter-capacity";

const BYTES_PER_CHARACTER = 4;

const integerBits = new Map(Object.entries({ tinyint: 8, smallint: 16, mediumint: 24, int: 32, bigint: 64 }));
const lengthBits = new Map(Object.entries({ tiny: 8, "": 16, medium: 24, long: 32 }));

export function keepsValues(before: Column, after: Column): boolean {
  // A column without a character set has its table's, which may be any.
  if (before.charset !== after.charset && after.charset !== "utf8mb4") return false;
  if (before.type === after.type && (before.enum || !capacityOf(before, "holds"))) {
    return (
      (after.length ?? 1) >= (before.length ?? 1) &&
      after.precision === before.precision &&
      after.scale === before.scale
    );
  }
  const sizes = ["type", "length", "precision", "scale", "unsigned"] as const;
  if (sizes.every((field) => before[field] === after[field])) return true;
  if (before.type === "date" && after.type === "datetime") return true;
  return fits(capacityOf(before, "holds"), capacityOf(after, isLarge(before) ? "holds" : "takes"));
}

function isLarge({ type }: Column): boolean {
  return /(text|blob|json)$/.test(type);
}

/** `text` counts bytes, so it may hold more characters than it is sure to take. */
function capacityOf(column: Column, sense: "holds" | "takes"): Capacity | undefined {
  const { type, length, precision, scale = 0, unsigned } = column;
  const bits = integerBits.get(type);
  if (bits) return { family: "integer", size: bits, unsigned };
  const [, prefix = "", kind] = /^(tiny|medium|long|)(text|blob)$/.exec(type) ?? [];
  const bytes = 2 ** lengthBits.get(prefix)! - 1;
  if (kind === "blob") return { family: "bytes", size: bytes };
  if (kind === "text") return { family: "text", size: sense === "holds" ? bytes : bytes / BYTES_PER_CHARACTER };
  if (/^(var)?char$/.test(type)) return { family: "text", size: length ?? 1, padded: type === "char" };
  if (/^(var)?binary$/.test(type)) return { family: "bytes", size: length ?? 1, padded: type === "binary" };
  if (type === "decimal") return { family: "decimal", size: (precision ?? 10) - scale, scale, unsigned };
  if (/^(float|double)$/.test(type) && precision === undefined)
    return { family: "float", size: type === "float" ? 24 : 53, unsigned };
  if (/^(datetime|timestamp|time|date)$/.test(type)) return { family: "time", name: type, size: precision ?? 0 };
  if (type === "enum") return { family: "printable", size: longestValue(column) };
  if (type === "uuid") return { family: "printable", size: 36 };
  return type === "json" ? { family: "printable", size: 2 ** 32 - 1 } : undefined;
}
