/** V8 sizes the heap by the machine. Call these once the compiler has loaded: its code cache holds only for default flags. */
import { setFlagsFromString } from "node:v8";

/** Otherwise the heap may grow to four times what is in use before it is collected. */
export function limitHeapGrowth(percent: number): void {
  setFlagsFromString(`--heap-growing-percent=${percent}`);
}

/** Loading the compiler has made the space for new objects large enough for the work of an edit. */
export function keepYoungHeapSize(): void {
  setFlagsFromString("--semi-space-growth-factor=1");
}
