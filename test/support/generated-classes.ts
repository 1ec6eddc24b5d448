import { generateFrom } from "./generation";

/** The declarations of a class's properties, without their decorators. */
export function membersOf(text) {
  return [...text.matchAll(/^ {2}(\S+)!: (.+);$/gm)].map(([, name, type]) => `${name}: ${type}`);
}

export async function fileNames(sql, request = {}) {
  return Object.keys((await generateFrom(sql, request)).texts);
}

export function tables(...names) {
  return names.map((name) => `CREATE TABLE "${name}" (id INTEGER PRIMARY KEY);`).join("");
}
