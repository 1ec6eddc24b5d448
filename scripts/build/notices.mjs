import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { emit, root } from "./output.mjs";

/** What ships without esbuild seeing it: two copied packages, ts-morph and its compiler, and what the SQLite binaries have built in. */
const unseen = ["better-sqlite3", "elkjs", "node-addon-api", "ts-morph", "typescript"].map(
  (name) => `node_modules/${name}`,
);

/** Writes the licences of the packages in `folders`, which are relative to the checkout. */
export function emitNotices(folders) {
  const notices = new Set([...folders, ...unseen].map((folder) => noticeOf(join(root, folder))).sort());
  const heading = "Entity Lens includes the software below, and SQLite, which is in the public domain.";
  emit("THIRD-PARTY-NOTICES.txt", `${[heading, ...notices].join(`\n\n${"=".repeat(80)}\n`)}\n`);
}

function noticeOf(folder) {
  const read = (file) => readFileSync(join(folder, file), "utf8").replaceAll("\r\n", "\n").trim();
  const filesLike = (pattern) => readdirSync(folder).filter((file) => pattern.test(file));
  const { name, license, repository } = JSON.parse(read("package.json"));
  const inFiles = filesLike(/^(licen[cs]e|copying|notice|third-?party-?notice)/i).map(read);
  const inReadme = filesLike(/^readme/i).flatMap((file) => /^#+ *licen[cs]e\s+([^]+)/im.exec(read(file))?.[1] ?? []);
  const texts = inFiles.length > 0 ? inFiles : inReadme;
  if (texts.length === 0) throw new Error(`${name} would be shipped, but ${folder} holds no licence text.`);
  const title = [license ? `${name} (${license})` : name, repository?.url ?? repository].filter(Boolean);
  return [title.join("\n"), ...texts].join("\n\n");
}
