// The packaged extension on a project whose database is a real PostgreSQL. The tests run in order.
import { mkdtempSync, realpathSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { writeFiles } from "../support/project";
import { freshDatabase, privateServer, serverMissing } from "../support/servers";
import { shop, shopSchema } from "../support/shop";
import { skipsWithoutBrowser } from "./harness/browser.mjs";
import { useInstalledExtension } from "./harness/fixture.mjs";

describe.skipIf(skipsWithoutBrowser("the walk with a server") || serverMissing("postgres"))("a server", () => {
  const open = useInstalledExtension({ settings: { "entityLens.schemaCheck.interval": 2 } });
  let server, database, other, dir, ui;
  const sources = (name) => ui.treeItem("Data Sources", name);
  const finding = () => ui.problems(/titel.*db-column-missing/);

  beforeAll(async () => {
    server = await privateServer("postgres", []);
    database = await freshDatabase("postgres", server);
    await database.run(shopSchema);
    dir = realpathSync(mkdtempSync(join(tmpdir(), "shop-")));
    writeFiles(dir, shop(database.url));
    ui = await open(dir);
    await ui.run("Problems: Focus on Problems View");
  });
  afterAll(() => server?.stop());

  test("is offered and not opened", async () => {
    await expect.poll(() => ui.statusItem.innerText()).toContain("not connected");
    await ui.activityIcon.click();
    await sources(/not connected/).hover();
    expect(await ui.problems().count()).toBe(0);
    expect(await ui.notifications.count()).toBe(0);
  });

  test("connects on a click, and shows schemas, partitions and findings", async () => {
    await sources(/^Connect, .*127\.0\.0\.1/).click();
    await finding().waitFor();
    await ui.expand("Data Sources", /^billing/);
    await sources(/^payments, 2 partitions/).waitFor();
    expect(await sources(/^payments_2025/).count()).toBe(0);
    await ui.expand("Data Sources", /^payments, /);
    await ui.expand("Data Sources", /^Partitions/);
    await sources(/^payments_2025/).waitFor();
  });

  test("keeps the last known schema while the server is down", async () => {
    await server.halt();
    await ui.statusItem.getByText("last known schema").waitFor();
    await sources(/, last known schema/).waitFor();
    await sources(/^payments_2025/).waitFor();
    expect(await finding().count()).toBe(1);
    expect(await ui.notifications.count()).toBe(0);
  });

  test("recovers by itself, and notices a new table", async () => {
    await server.resume();
    await ui.statusItem.getByText("last known schema").waitFor({ state: "detached" });
    await database.run("CREATE TABLE billing.invoices (id int)");
    await sources(/^invoices/).waitFor();
    expect(await ui.notifications.count()).toBe(0);
  });

  test("shows DDL that follows the code", async () => {
    await ui.run("Entity Lens: Show DDL");
    await expect.poll(ui.text).toContain('CREATE TABLE "products"');
    expect(await ui.text()).toContain("-- src/product.ts:");
    writeFiles(dir, { "src/product.ts": shop("")["src/product.ts"].replace(" id!", " sku!") });
    await expect.poll(ui.text).toContain('"sku"');
  });

  test("disconnects, and asks about one in the config file", async () => {
    const row = sources(new RegExp(`^${database.name}`));
    await row.hover();
    await row.getByRole("button", { name: "Disconnect" }).click();
    await finding().waitFor({ state: "detached" });
    other = await freshDatabase("postgres", server);
    await other.run(shopSchema);
    writeFiles(dir, { "entity-lens.json": JSON.stringify({ units: [{ connection: other.url }] }) });
    await expect.poll(() => ui.notifications.allInnerTexts()).toEqual([expect.stringContaining(other.name)]);
  });

  test("remembers the answer", async () => {
    await ui.page.locator(".notifications-toasts").getByRole("button", { name: "Connect", exact: true }).click();
    await finding().waitFor();
    writeFiles(dir, { ".vscode/settings.json": JSON.stringify({ "entityLens.schemaCheck.interval": 0 }) });
    await ui.reload();
    await finding().waitFor();
    expect(await ui.notifications.count()).toBe(0);
  });

  test("checks when the window gains focus, with the interval off", async () => {
    await other.run("ALTER TABLE products RENAME title TO titel");
    // A headless page always has the focus, so it is told otherwise.
    const setFocus = (has) =>
      ui.page.evaluate(`document.hasFocus = () => ${has}; dispatchEvent(new Event("${has ? "focus" : "blur"}"))`);
    await setFocus(false);
    await ui.page.waitForTimeout(500);
    await setFocus(true);
    await finding().waitFor({ state: "detached" });
  });

  test("asks for the unit and the dialect of DDL when it must", async () => {
    writeFiles(dir, {
      "entity-lens.json": JSON.stringify({ units: [{ name: "shop", include: ["src/**"] }] }),
      "blog/package.json": JSON.stringify({ name: "blog", dependencies: { typeorm: "1.1.4" } }),
      "blog/post.ts": `import { Entity, PrimaryColumn } from "typeorm";
@Entity() export class Post { @PrimaryColumn() id!: number; }`,
    });
    await ui.run("Focus on Entities View");
    await ui.treeItem("Entities", /^blog, /).waitFor();
    await ui.run("Entity Lens: Show DDL");
    await ui.quickRow("blog").click();
    await ui.quickRow("MariaDB").click();
    await expect.poll(ui.text).toContain("CREATE TABLE `post`");
  });
});
