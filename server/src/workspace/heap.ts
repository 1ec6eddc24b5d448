/** V8 sizes the heap by the machine, and would let it grow to several times what is in use. */
import { setFlagsFromString } from "node:v8";

/** By how much the heap may grow before it is collected. */
export function limitHeapGrowth(percent: number): void {
  setFlagsFromString(`--heap-growing-percent=${percent}`);
}

/** A larger space for new objects costs the server 30 MB, and makes it no faster. */
export function keepYoungHeapSize(): void {
  setFlagsFromString("--semi-space-growth-factor=1");
}
