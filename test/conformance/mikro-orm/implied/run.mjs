import { runScript } from "../../../support/run-script.mjs";

await runScript(new URL("sweep.ts", import.meta.url));
