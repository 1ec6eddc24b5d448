/** The real typeorm-transactional, which keeps global state and patches TypeORM, loaded anew for each run. */
import asyncHooks from "node:async_hooks";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { compileFunction } from "node:vm";
import { onTestFinished } from "vitest";

const require = createRequire(import.meta.url);
const undoing: (() => void)[] = [];

function undo() {
  for (const step of undoing.splice(0)) step();
}

export function freshTransactional(typeormPackage: string) {
  undo();
  onTestFinished(undo);
  const typeorm = require(typeormPackage);
  for (const { prototype } of [typeorm.Repository, typeorm.EntityManager]) {
    const unpatched = Object.getOwnPropertyDescriptors(prototype);
    undoing.push(() => {
      delete prototype.manager;
      Object.defineProperties(prototype, unpatched);
    });
  }
  // Its hooks would slow down every later test of the worker.
  function createHook(callbacks) {
    const hook = asyncHooks.createHook(callbacks);
    undoing.push(() => hook.disable());
    return hook;
  }

  const given = new Map<string, unknown>([
    ["typeorm", typeorm],
    ["async_hooks", { ...asyncHooks, createHook }],
  ]);
  const modules = new Map();
  function load(specifier: string, from: NodeJS.Require) {
    if (given.has(specifier)) return given.get(specifier);
    if (!/^(\.|typeorm-transactional$|cls-hooked$)/.test(specifier)) return from(specifier);
    const file = from.resolve(specifier);
    if (!modules.has(file)) {
      const module = { exports: {} };
      modules.set(file, module);
      const run = compileFunction(readFileSync(file, "utf8"), ["exports", "require", "module"], { filename: file });
      run(module.exports, (inner: string) => load(inner, createRequire(file)), module);
    }
    return modules.get(file).exports;
  }
  return load("typeorm-transactional", require);
}
