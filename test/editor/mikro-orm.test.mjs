// A MikroORM project in the packaged extension. The tests run in order.
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { runSql } from "../support/sqlite";
import { skipsWithoutBrowser } from "./harness/browser.mjs";
import { useInstalledExtension } from "./harness/fixture.mjs";
import { kennel, tempFolder } from "./harness/kennel.mjs";

const schema = `
CREATE TABLE dog (id integer NOT NULL PRIMARY KEY AUTOINCREMENT, call_name text NOT NULL);
CREATE TABLE toy (id integer NOT NULL PRIMARY KEY AUTOINCREMENT, dog_id integer NOT NULL REFERENCES dog (id));
CREATE INDEX toy_dog_id_index ON toy (dog_id);`;

const project = {
  "package.json": JSON.stringify({ name: "kennel", dependencies: { "@mikro-orm/core": "7.2.5" } }),
  "tsconfig.json": kennel["tsconfig.json"],
  "src/mikro-orm.config.ts": `import { defineConfig } from "@mikro-orm/sqlite";

export default defineConfig({ dbName: "kennel.sqlite", entities: ["src/*.entity.ts"] });
`,
  "src/dog.entity.ts": `import { Collection } from "@mikro-orm/core";
import { Entity, OneToMany, PrimaryKey, Property } from "@mikro-orm/decorators/legacy";
import { Toy } from "./toy.entity";

@Entity()
export class Dog {
  @PrimaryKey({ type: "integer" })
  id!: number;

  @Property({ type: "text" })
  callName!: string;

  @OneToMany(() => Toy, "dgo")
  toys = new Collection<Toy>(this);
}
`,
  "src/toy.entity.ts": `import { defineEntity, p } from "@mikro-orm/core";
import { Dog } from "./dog.entity";

export const Toy = defineEntity({
  name: "Toy",
  properties: {
    id: p.integer().primary(),
    dog: () => p.manyToOne(Dog),
  },
});
`,
};

describe.skipIf(skipsWithoutBrowser("the walk through a MikroORM project"))("a MikroORM project", () => {
  const open = useInstalledExtension();
  let dir, ui;

  beforeAll(async () => {
    dir = tempFolder(project);
    runSql(join(dir, "kennel.sqlite"), schema);
    ui = await open(dir);
    await ui.run("Problems: Focus on Problems View");
    await ui.open("dog.entity.ts");
    await ui.activityIcon.click();
  });

  test("shows MikroORM's entities and a wrong mappedBy", async () => {
    await ui.treeItem("Entities", /^Toy, /).waitFor();
    await ui.problems("mapped-by-invalid").waitFor();
    await ui.select("dgo");
    await ui.showQuickFixes("Toy.dog");
  });

  test("mends it, and adds a new column to a schema", async () => {
    await ui.page.keyboard.press("Escape");
    await ui.applyQuickFix("Toy.dog");
    await expect.poll(() => ui.problems("mapped-by-invalid").count()).toBe(0);
    runSql(join(dir, "kennel.sqlite"), "ALTER TABLE toy ADD bought_on date");
    await ui.open("toy.entity.ts");
    await ui.page.locator(".codelens-decoration", { hasText: "1 difference" }).waitFor();
    await ui.select('"Toy"');
    await ui.applyQuickFix("boughtOn");
    await expect.poll(ui.text).toContain("boughtOn: p.date().nullable()");
    await ui.page.locator(".codelens-decoration", { hasText: "in sync" }).waitFor();
    await ui.saveAll();
  });

  test("generates a new table's entity in MikroORM's style", async () => {
    runSql(
      join(dir, "kennel.sqlite"),
      "CREATE TABLE walk (id integer NOT NULL PRIMARY KEY AUTOINCREMENT, toy_id integer REFERENCES toy (id))",
    );
    // The list of tables is made once, so the server must have seen the new one by then.
    await ui.treeItem("Data Sources", /^walk/).waitFor();
    await ui.run("View: Show Explorer");
    await ui.page.locator(".explorer-folders-view").getByText("src", { exact: true }).click({ button: "right" });
    await ui.chooseFromMenu("Generate Entities from Tables…");
    await ui.quickRow("no entity yet").waitFor();
    await ui.quickInput.getByRole("button", { name: "OK" }).click();
    await ui.quickRow("Continue").click();
    await ui.page.locator(".bulk-edit-panel").getByRole("button", { name: "Apply" }).click();
    await ui.notifications.filter({ hasText: "1 created, 1 updated" }).waitFor();
    await expect.poll(ui.text).toContain("@mikro-orm/decorators/legacy");
  });
});
