// The extension's manifest, and the signs of an ORM that wake it.
import { expect, test } from "vitest";
import { commandIds } from "../../client/src/command-ids";
import { dependsOnOrm, importsOrm } from "../../client/src/orm-signs";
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
