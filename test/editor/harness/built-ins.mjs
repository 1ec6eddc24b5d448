import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { vscode } from "./paths.mjs";

/** The folders of the built-in extensions that Entity Lens works with, or that draw what the tests look at. */
const needed = /^(typescript-.*|javascript|json.*|sql|log|markdown-(basics|language-features)|theme-(defaults|seti))$/;

/** The ids of all the others, which would be scanned, and some of them started, in every window. */
export function unneededBuiltIns() {
  const folder = join(vscode, "extensions");
  return readdirSync(folder)
    .filter((name) => !needed.test(name))
    .map((name) => join(folder, name, "package.json"))
    .filter(existsSync)
    .map((file) => JSON.parse(readFileSync(file, "utf8")))
    .map(({ publisher, name }) => `${publisher}.${name}`);
}
