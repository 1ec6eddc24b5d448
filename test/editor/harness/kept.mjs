import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** All that the editor has kept, as text: its data folders with the logs, and the browser's storage. */
export async function keptByEditor({ home, page }) {
  const files = readdirSync(home, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && !entry.parentPath.startsWith(join(home, "extensions")))
    .map((entry) => readFileSync(join(entry.parentPath, entry.name), "latin1"));
  return { disk: files.join("\n"), browser: await page.evaluate(browserStorage) };
}

async function browserStorage() {
  const { indexedDB, localStorage } = globalThis;
  const result = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
  const texts = [JSON.stringify(localStorage)];
  for (const { name } of await indexedDB.databases()) {
    const database = await result(indexedDB.open(name));
    for (const store of database.objectStoreNames) {
      for (const value of await result(database.transaction(store).objectStore(store).getAll())) {
        texts.push(ArrayBuffer.isView(value) ? new TextDecoder().decode(value) : JSON.stringify(value));
      }
    }
    database.close();
  }
  return texts.join("\n");
}
