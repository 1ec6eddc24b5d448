// The packaged extension on a project whose database is a real PostgreSQL. The tests run in order.
import { mkdtempSync, readFileSync, realpathSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import pg from "pg";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { freshDatabase, privateServer, serverKinds, serverMissing } from "../support/servers";
import { shop, shopSchema } from "../support/shop";
import { skipsWithoutBrowser } from "./harness/browser.mjs";
import { useInstalledExtension } from "./harness/fixture.mjs";
import { writeFiles } from "./harness/kennel.mjs";
import { keptByEditor } from "./harness/kept.mjs";

const PASSWORD = 'zebra7@/ "#?&%é';
const ODD = `<b>"a" 'b' $(zap)`;

const skipped = skipsWithoutBrowser("the walk with a server") || serverKinds.some(serverMissing);

describe.skipIf(skipped)("a server", () => {
  const open = useInstalledExtension({
    settings: { "entityLens.schemaCheck.interval": 2, "entityLens.trace.server": "verbose" },
  });
  let server, mariadb, database, other, dir, ui;
  const sources = (name) => ui.treeItem("Data Sources", name);
  const finding = () => ui.problems(/titel.*db-column-missing/);

  async function logEverything() {
    await ui.run("Developer: Set Log Level...");
    await ui.quickRow("Trace").waitFor();
    await ui.quickInput.locator("input[type=text]").fill("Entity Lens");
    await ui.quickRow("Entity Lens").click();
    await ui.quickRow("Trace").click();
  }

  beforeAll(async () => {
    [server, mariadb] = await Promise.all([privateServer("postgres", []), privateServer("mariadb", [])]);
    database = await freshDatabase("postgres", server);
    await database.run(shopSchema);
    dir = realpathSync(mkdtempSync(join(tmpdir(), "shop-")));
    writeFiles(dir, shop(database.url));
    ui = await open(dir);
    await ui.run("Problems: Focus on Problems View");
  });
  afterAll(() => [server, mariadb].forEach((each) => each?.stop()));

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
    await sources(/^payments, 2 partitions · unmapped/).waitFor();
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
    await ui.clickRowButton(sources(new RegExp(`^${database.name}`)), "Disconnect");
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
    // A busy editor may merge the two events into none, so the user leaves and comes back until it has noticed.
    async function findingsOnReturn() {
      for (const has of [false, true]) {
        await setFocus(has);
        await ui.page.waitForTimeout(500);
      }
      return finding().count();
    }
    await expect.poll(findingsOnReturn).toBe(0);
  });

  test("is given the password that the project lacks", async () => {
    await logEverything();
    await other.run(`CREATE ROLE keeper LOGIN PASSWORD '${PASSWORD}'`);
    const connection = `postgres://keeper@127.0.0.1:${server.port}/${other.name}`;
    writeFiles(dir, { "entity-lens.json": JSON.stringify({ units: [{ connection }] }) });
    await ui.page.locator(".notifications-toasts").getByRole("button", { name: "Connect", exact: true }).click();
    await ui.run("Focus on Data Sources View");
    await sources("Enter Password…").click();
    await ui.answer("secret storage", "zebra7-wrong");
    await ui.answer("was not accepted", PASSWORD);
    await sources(/^billing/).waitFor();
  });

  test("is added step by step, and a failed test keeps what was typed", async () => {
    const quoted = `"${ODD.replaceAll('"', '""')}"`;
    await other.run(`CREATE DATABASE ${quoted}`);
    const odd = { ...other.typeormOptions, user: other.typeormOptions.username, database: ODD };
    const client = new pg.Client(odd);
    await client.connect();
    await client.query(`CREATE TABLE ${quoted} (${quoted} int)`).finally(() => client.end());
    await ui.run("Entity Lens: Add Connection…");
    await ui.quickRow("PostgreSQL").click();
    await ui.answer("Connection: Host", "127.0.0.1");
    await ui.answer("Connection: Port", String(server.port));
    await ui.answer("Connection: Database", "absent");
    await ui.answer("Connection: User", "keeper");
    await ui.quickInput.getByText("Connection: Password").waitFor();
    await ui.quickInput.getByRole("button", { name: /^Back/ }).click();
    await ui.quickInput.getByText("Connection: User").waitFor();
    await ui.page.keyboard.press("Enter");
    await ui.answer("Connection: Password", PASSWORD);
    await ui.quickRow("Disable").click();
    await ui.quickRow("does not exist.").waitFor();
    await ui.quickRow("absent").click();
    await ui.answer("Connection: Database", ODD);
    await ui.quickRow(ODD).waitFor();
    await ui.quickRow("Try Again").click();
    await ui.quickRow("now checked against").click();
    await ui.quickInput.getByRole("button", { name: "OK" }).click();
    await ui.expand("Data Sources", `${ODD}, keeper@`);
    await expect.poll(() => sources().allInnerTexts()).toContain(ODD);
  });

  test("allows writing after a question, until the window reloads, and keeps passwords and a disconnect", async () => {
    await ui.run("Entity Lens: Allow Writing…");
    await ui.quickRow(ODD).click();
    await ui.page.getByRole("dialog").getByText(`Allow writing to ${ODD}?`).waitFor();
    await ui.page.getByRole("dialog").getByRole("button", { name: "Allow Writing" }).click();
    await ui.statusItem.getByText("writing on").waitFor();
    await sources(`${ODD}, writing on`).waitFor();
    await ui.run("Entity Lens: Disconnect");
    await ui.quickRow(other.name).click();
    await ui.statusItem.getByText("1 of 2").waitFor();
    await ui.reload();
    await expect.poll(() => ui.statusItem.innerText()).toMatch(/1 of 2 databases$/);
  });

  test("is edited and removed", async () => {
    await logEverything();
    await ui.run("Focus on Data Sources View");
    await ui.run("Entity Lens: Edit Connection…");
    await ui.quickRow(ODD).click();
    await ui.quickRow(/Database\s*<b>/).click();
    await ui.answer("Connection: Database", "postgres");
    await ui.quickRow("Test and Save").click();
    await sources(/^postgres, keeper@/).click({ button: "right", position: { x: 90, y: 10 } });
    await ui.chooseFromMenu("Remove Connection");
    await ui.page.getByRole("dialog").getByRole("button", { name: "Remove" }).click();
    await sources(/^postgres, /).waitFor({ state: "detached" });
  });

  test("is added from a MariaDB URL and tested, and no password is kept in the clear", async () => {
    const maria = await freshDatabase("mariadb", mariadb);
    await maria.run(`CREATE USER keeper@'127.0.0.1' IDENTIFIED BY '${PASSWORD}';
      GRANT SELECT ON ${maria.name}.* TO keeper@'127.0.0.1'; CREATE TABLE \`${ODD}\` (id int)`);
    const stored = `mariadb://keeper@127.0.0.1:${mariadb.port}/${maria.name}`;
    await ui.run("Entity Lens: Add Connection…");
    await ui.quickRow("From a URL").click();
    await ui.answer("Connection: URL", stored.replace("@", `:${encodeURIComponent(PASSWORD)}@`));
    await ui.quickRow("now checked against").click();
    await ui.quickInput.getByRole("button", { name: "OK" }).click();
    await sources(`${maria.name}, keeper@`).waitFor();
    await ui.run("Entity Lens: Test Connection");
    await ui.quickRow(maria.name).click();
    await ui.notifications.getByText("It has 1 table or view.").waitFor();

    await expect.poll(async () => (await keptByEditor(ui)).browser.includes(stored)).toBe(true);
    const { disk, browser } = await keptByEditor(ui);
    expect(['"typed": "***"', '"password": "***"'].filter((traced) => !disk.includes(traced))).toEqual([]);
    const settings = readFileSync(join(dir, ".vscode/settings.json"), "utf8");
    expect((disk + browser + settings).match(/.{0,80}zebra7.{0,40}/g)).toBeNull();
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
