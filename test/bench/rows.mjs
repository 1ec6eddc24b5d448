import { runScript } from "../support/run-script.mjs";

await runScript(new URL("rows-measure.ts", import.meta.url));
