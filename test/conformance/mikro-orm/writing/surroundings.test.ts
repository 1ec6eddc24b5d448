/** What the rest of a project does to the rules. What MikroORM does in each case is shown by the tests beside this. */
import { expect, test } from "vitest";
import { findingsOf, openWorkspace } from "../../../support/project";
import { mikroOrmProject } from "../../../support/real-mikro-orm";

const dog = `@Entity() export class Dog { @PrimaryKey() id!: number; }`;

async function findingsIn(files: Record<string, string>, version: 6 | 7 = 7) {
  const dir = mikroOrmProject(version, { "dog.ts": dog, ...files });
  const workspace = await openWorkspace(dir, { overrides: { dialect: "postgres" } });
  return findingsOf(workspace).map(({ rule, severity, text }) => `${rule} ${severity} ${text}`);
}

const nest = {
  "service.ts": `import { Injectable } from "@nestjs/common";
    import { Dog } from "./dog";
    @Injectable() export class Kennel {
      constructor(private dogs: EntityRepository<Dog>) {}
      take(id: number) { return this.dogs.findOne(id, { lockMode: LockMode.PESSIMISTIC_WRITE }); }
    }`,
  "controller.ts": `import { Controller, Post } from "@nestjs/common";
    import { Kennel } from "./service";
    @Controller() export class Door { constructor(private kennel: Kennel) {} @Post() take() { return this.kennel.take(1); } }`,
};

test("traces a lock back to a route, unless something may open a transaction around it", async () => {
  expect(await findingsIn(nest)).toEqual(["lock-precondition error LockMode.PESSIMISTIC_WRITE"]);
  const wrappers = [
    `import { NestInterceptor } from "@nestjs/common";
    export class Atomic implements NestInterceptor { intercept(_, next) { return this.em.transactional(() => next.handle()); } }`,
    "export const open = (em: EntityManager) => em.begin();",
  ];
  for (const wrapper of wrappers) expect(await findingsIn({ ...nest, "wrapper.ts": wrapper })).toEqual([]);
});

test("hints at the global manager where no request context can reach it", async () => {
  const files = {
    "query.ts": `import { Dog } from "./dog"; export const count = (orm: MikroORM) => orm.em.count(Dog);`,
    "script.ts": `import { Dog } from "./dog"; const orm = await MikroORM.init(load()); await orm.em.findAll(Dog);`,
  };
  const [query, script] = ["count", "findAll"].map((method) => `global-entity-manager hint ${method}`);
  const middleware = "export const each = (em: EntityManager, next: () => void) => RequestContext.create(em, next);";
  expect((await findingsIn(files)).sort()).toEqual([query, script]);
  expect(await findingsIn({ ...files, "middleware.ts": middleware })).toEqual([script]);
  expect(await findingsIn({ ...files, "options.ts": "export default { allowGlobalContext: true };" })).toEqual([]);
});

test("finds hooks in each form, and doubts an injected manager", async () => {
  const findings = await findingsIn({
    "cat.ts": `@Entity() export class Cat { @PrimaryKey() id!: number; @AfterUpdate() async log(args) { await args.em.flush(); } }
      export const Toy = defineEntity({
        name: "Toy",
        properties: (p) => ({ id: p.integer().primary() }),
        hooks: { beforeCreate: [async ({ em }) => { await em.flush(); }], onLoad: [async ({ em }) => { await em.flush(); }] },
      });
      Toy.addHook("afterDelete", (args) => args.em.flush());`,
    "audit.ts": `import { Injectable } from "@nestjs/common";
      import { EntityManager, type FlushEventArgs } from "@mikro-orm/core";
      @Injectable() export class Audit {
        constructor(private em: EntityManager) {}
        async onFlush(args: FlushEventArgs) { await this.em.flush(); }
      }`,
  });
  expect(findings.sort()).toEqual([...Array(3).fill("flush-in-hook error flush"), "flush-in-hook warning flush"]);
});

test("a request context's method must be async from version 7, and always needs a manager", async () => {
  const files = {
    "job.ts": `export class Job { constructor(private orm: MikroORM) {} @CreateRequestContext() run() {} }
      export class Lost { @EnsureRequestContext() async run() {} }
      export class Told { @CreateRequestContext(() => shared()) async run() {} }
      export class Heir extends Job { @Transactional() async again() {} }`,
  };
  const [sync, lost] = ["Create", "Ensure"].map((word) => `transactional-method-invalid error ${word}RequestContext`);
  expect(await findingsIn(files)).toEqual([sync, lost]);
  expect(await findingsIn(files, 6)).toEqual([lost]);
});

test("reports what version 7 removed from start-up code and services", async () => {
  const files = {
    "start.ts": `import { EntityManager, MikroORM, Transactional } from "@mikro-orm/postgresql";
      export class Kennel { constructor(private em: EntityManager) {} @Transactional() async raw() { return this.em.getKnex(); } }
      export const orm = MikroORM.initSync(load());
      export const pending = () => orm.migrator.getPendingMigrations();
      export const cast = (em: EntityManager) => em.count("Dog" as any);`,
  };
  expect(await findingsIn(files)).toEqual(
    ["Transactional", "getKnex", "initSync", "getPendingMigrations"].map((text) => `removed-in-v7 error ${text}`),
  );
  expect(await findingsIn(files, 6)).toEqual([]);
});
