import { runScript } from "../support/run-script.mjs";

await runScript(new URL("catalogue-measure.ts", import.meta.url));
