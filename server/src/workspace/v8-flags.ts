/** V8's defaults suit neither door. It sizes the heap by the machine, and lets it grow to several times what is in use. */
import { setFlagsFromString } from "node:v8";

export function tuneForOneCheck(): void {
  setFlagsFromString("--heap-growing-percent=35");
  // A check is over before deep inlining pays for its compilation.
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=200");
}

export function tuneForServer(): void {
  setFlagsFromString("--heap-growing-percent=10");
  // A larger space for new objects costs 30 MB, and makes it no faster.
  setFlagsFromString("--semi-space-growth-factor=1");
}
