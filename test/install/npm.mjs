// Installs the package as a user would, into folders outside the checkout.
import { execFile } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { manifest, root } from "../editor/harness/paths.mjs";

export const driver = "better-sqlite3-node20";

/** Nothing of the checkout may be in reach, such as the settings and programs that `npm run` passes on. */
const userEnvironment = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(npm_(package|lifecycle|command|config_local_prefix)|NODE_PATH$|INIT_CWD$|GIT_(DIR|INDEX))/.test(name),
  ),
);
const userPath = process.env.PATH.split(delimiter).filter((folder) => !folder.includes("node_modules"));

/** Runs a program with `node` first on the PATH. It rejects with `code`, `stdout` and `stderr` unless the exit code is 0. */
export function run(program, args, { cwd, node = process.execPath, env }) {
  const PATH = [dirname(node), ...userPath].join(delimiter);
  return promisify(execFile)(program, args, { cwd, env: { ...userEnvironment, PATH, ...env }, maxBuffer: 1e8 });
}

export async function pack(scratch) {
  await run("npm", ["pack", "--pack-destination", scratch], { cwd: root });
  return join(scratch, `${manifest.name}-${manifest.version}.tgz`);
}

/** The URL of a new repository that holds the working tree, so that what is not yet committed is tested too. */
export async function gitUrl(scratch) {
  const repository = join(scratch, "entity-lens.git");
  const settings = ["user.name=test", "user.email=test@example.invalid", "commit.gpgsign=false"];
  const options = [...settings.flatMap((each) => ["-c", each]), "--git-dir", repository, "--work-tree", root];
  await run("git", ["init", "--bare", repository], { cwd: scratch });
  await run("git", [...options, "add", "--all"], { cwd: root });
  await run("git", [...options, "commit", "--quiet", "--no-verify", "--message", "Working tree"], { cwd: root });
  return `git+${pathToFileURL(repository)}`;
}

/**
 * The settings under which the driver's own install script unpacks the checkout's binary, where it would download or
 * compile one. That binary is of the same version, and was built for the Node that runs this.
 */
export async function reuseCompiledDriver(scratch) {
  const from = join(root, "node_modules", driver);
  const binary = "build/Release/better_sqlite3.node";
  if (!existsSync(join(from, binary))) throw new Error(`${driver} is not built in the checkout. Run npm ci.`);
  const { version } = JSON.parse(readFileSync(join(from, "package.json"), "utf8"));
  const name = `better-sqlite3-v${version}-node-v${process.versions.modules}-${process.platform}-${process.arch}.tar.gz`;
  await run("tar", ["-czf", join(scratch, name), binary], { cwd: from });
  return {
    npm_config_better_sqlite3_local_prebuilds: scratch,
    // An optional part of vsce, which would otherwise wait for a download from outside the registry.
    npm_config_build_from_source: "keytar",
  };
}

/** Makes `folder` a project that depends on `source`. */
export async function install(folder, source, { flags = [], ...options }) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "package.json"), JSON.stringify({ private: true }));
  const args = ["install", "--save-dev", "--prefer-offline", "--no-audit", "--no-fund", ...flags, source];
  await run("npm", args, { cwd: folder, ...options });
  return folder;
}
