// What the extension keeps in VS Code's storage.
import { describe, expect, test } from "vitest";
import { Consents } from "../../client/src/connections/consents";
import { SavedConnections } from "../../client/src/connections/saved-connections";
import { ConnectionStore } from "../../client/src/connections/store";
import { draftConnection } from "../../server/src/workspace/connections/urls";

const draft = (given) => draftConnection(given, "/base");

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

describe("stored answers", () => {
  const stored = (value) => new Consents({ get: () => value, update: async (_key, next) => void (value = next) });

  // Users have this on disk. Never change it; add a case for a later format.
  test("open from format 1", async () => {
    const consents = stored({ version: 1, answers: { "postgres:me@db:5432/a": true } });
    await consents.set("postgres:me@db:5432/b", false);
    expect(consents.all()).toEqual({ "postgres:me@db:5432/a": true, "postgres:me@db:5432/b": false });
  });

  test("allow nothing from a later format, and never overwrite it", () => {
    const consents = stored({ version: 2, answers: { a: true } });
    expect(consents.all()).toEqual({});
    expect(() => consents.set("a", true)).toThrow("newer Entity Lens");
  });
});

describe("a connection with its password", () => {
  const id = "postgres:me@db:5432/a";
  function open(state = {}, vault = {}) {
    const store = new ConnectionStore({
      workspaceState: { get: (key) => state[key], update: async (key, value) => void (state[key] = value) },
      secrets: {
        get: async (key) => vault[key],
        store: async (key, value) => void (vault[key] = value),
        delete: async (key) => void delete vault[key],
      },
    });
    return { store, state, vault };
  }

  // Users have this on disk. Never change it; add a case for a later format.
  test("opens from format 1, once the password is read", async () => {
    const connections = [
      { id, url: "postgres://me@db:5432/a", units: ["typeorm:/app#main"] },
      { id: "sqlite:/app/own.db", units: ["typeorm:/app#other"] },
    ];
    const { store } = open(
      {
        "entityLens.connections": { version: 1, connections },
        "entityLens.passwords": { version: 1, workspace: "w", connections: [id] },
      },
      { [`connection/w/${id}`]: '{"password":"secret"}' },
    );
    expect(store.state().consents).toEqual({ [id]: false });
    await store.passwords.load(expect.unreachable);
    const secrets = { [id]: { password: "secret" } };
    expect(store.state()).toEqual({ savedConnections: connections, consents: {}, secrets, writable: [] });
  });

  test("is left alone when a newer release wrote it", async () => {
    const newer = { version: 2, connections: { moved: true } };
    const { store, state } = open({ "entityLens.connections": newer });
    expect(store.saved.list()).toEqual([]);
    await expect(store.save(draft("sqlite:a.db"), [])).rejects.toThrow("newer Entity Lens");
    expect(state).toEqual({ "entityLens.connections": newer });
  });

  test("has a password only in the secrets, for one workspace, and as long as the connection", async () => {
    const { store, state, vault } = open();
    await store.save(draft("postgres://me:secret@db/a"), ["main"]);
    await open({}, vault).store.save(draft("postgres://me:theirs@db/a"), []);
    store.writable.add(id);
    await store.save(draft("postgres://me:secret@db/b"), ["main"], id);
    expect(JSON.stringify(state)).not.toMatch(/secret|5432\/a/);
    expect(store.state().writable).toEqual([]);
    expect(Object.values(vault)).toEqual(['{"password":"theirs"}', '{"password":"secret"}']);
    await store.remove("postgres:me@db:5432/b");
    expect([store.saved.list(), Object.values(vault)]).toEqual([[], ['{"password":"theirs"}']]);
  });
});
