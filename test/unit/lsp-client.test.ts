// The parts of the VS Code client that need no VS Code.
import { describe, expect, test } from "vitest";
import { commandIds } from "../../client/src/command-ids";
import { dependsOnOrm, importsOrm } from "../../client/src/orm-signs";
import { SavedConnections } from "../../client/src/connections/saved-connections";
import manifest from "../../package.json";

test("the manifest names only commands that are registered", () => {
  const named = JSON.stringify(manifest.contributes).match(/(?<="command":"|\(command:)entityLens\.\w+/g);
  expect(commandIds).toEqual(expect.arrayContaining(named));
});

test.each([
  ['{ "dependencies": { "typeorm": "1" } }', true],
  ['{ "devDependencies": { "@nestjs/typeorm" : "11" } }', true],
  ['{ "dependencies": { "orm": "npm:typeorm@0.3.31" } }', true],
  ['{ "name": "typeorm", "keywords": ["typeorm"] }', false],
  ['{ "dependencies": { "eslint-plugin-typeorm": "1" } }', false],
])("%s shows an ORM: %s", (text, expected) => {
  expect(dependsOnOrm(text)).toBe(expected);
});

test.each([
  ["import { Entity } from 'typeorm';", true],
  ['import { Entity } from "@scope/typeorm/browser";', true],
  ['import { options } from "./typeorm";', false],
])("%s imports an ORM: %s", (text, expected) => {
  expect(importsOrm(text)).toBe(expected);
});

describe("saved connections", () => {
  function stored(value) {
    const values = new Map([["entityLens.connections", value]]);
    const storage = { get: (key) => values.get(key), update: async (key, next) => void values.set(key, next) };
    return { saved: new SavedConnections(storage), read: () => values.get("entityLens.connections") };
  }

  // Users have this on disk. Never change it; add a case for a later format.
  test("open from format 1", () => {
    const { saved } = stored({ version: 1, connections: [{ url: "sqlite:/data/a.db", units: ["main"] }] });
    expect(saved.list()).toEqual([{ url: "sqlite:/data/a.db", units: ["main"] }]);
  });

  test("give a unit to the connection added last", async () => {
    const { saved, read } = stored(undefined);
    await saved.save({ url: "sqlite:/a", units: ["north", "south"] });
    await saved.save({ url: "sqlite:/b", units: ["south"] });
    await saved.save({ url: "sqlite:/b", units: ["south"] });
    expect(read()).toEqual({
      version: 1,
      connections: [
        { url: "sqlite:/a", units: ["north"] },
        { url: "sqlite:/b", units: ["south"] },
      ],
    });
  });

  test("keep fields that a later release added", async () => {
    const { saved, read } = stored({ version: 1, more: 1, connections: [{ url: "sqlite:/a", units: [], name: "A" }] });
    await saved.save({ url: "sqlite:/a", units: ["main"] });
    expect(read()).toEqual({ version: 1, more: 1, connections: [{ url: "sqlite:/a", units: ["main"], name: "A" }] });
  });

  test("never overwrite a later format", () => {
    const { saved, read } = stored({ version: 2, entries: [] });
    expect(saved.list()).toEqual([]);
    expect(() => saved.save({ url: "sqlite:/a", units: [] })).toThrow("newer Entity Lens");
    expect(read()).toEqual({ version: 2, entries: [] });
  });
});
