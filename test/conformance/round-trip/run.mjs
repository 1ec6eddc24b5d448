import { runScript } from "../../support/run-script.mjs";

await runScript(new URL("measure.ts", import.meta.url));
