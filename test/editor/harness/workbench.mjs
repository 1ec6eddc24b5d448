import { uncompressed } from "./browser.mjs";

/** Opens a folder in the browser-based VS Code, and works it as a person would. */
export async function openWorkbench(browser, server, folder, pageOptions = {}) {
  const page = await browser.newPage({ viewport: { width: 1400, height: 1000 }, ...uncompressed, ...pageOptions });
  page.setDefaultTimeout(60_000);
  const ready = () => page.locator(".statusbar-item").first().waitFor();
  await page.goto(`${server.url}/?folder=${encodeURIComponent(folder)}`);
  await page.locator(".explorer-folders-view .monaco-list-row").first().waitFor();

  const { keyboard } = page;
  const quickInput = page.locator(".quick-input-widget");
  const quickRow = (text) => quickInput.locator(".monaco-list-row", { hasText: text }).first();
  const pane = (title) => page.locator(".pane", { has: page.locator(`.pane-header[aria-label^="${title}"]`) });

  async function quickOpen(typed, label) {
    // A view that takes the focus late closes the box, and an open palette does not gain new commands.
    for (let attempt = 1; ; attempt++) {
      await keyboard.press("F1");
      try {
        await quickInput.locator("input[type=text]").fill(typed, { timeout: 10_000 });
        return await quickRow(label).click({ timeout: 10_000 });
      } catch (error) {
        if (attempt === 6) throw error;
        await keyboard.press("Escape");
      }
    }
  }

  const workbench = {
    page,
    processGroup: server.pid,
    home: server.home,
    quickInput,
    quickRow,
    activityIcon: page.locator('.activitybar a[aria-label^="Entity Lens"]'),
    statusItem: page.locator('.statusbar-item[id$="entityLens.status"]'),
    notifications: page.locator(".notifications-toasts .notification-list-item-message"),
    editor: page.locator(".editor-group-container.active .monaco-editor .view-lines").first(),
    pane,
    treeItem: (title, name) => pane(title).getByRole("treeitem", { name }),
    /** The rows of the Problems panel that are ours, and hold the text if one is given. */
    problems: (hasText) =>
      page.locator(".markers-panel .monaco-list-row", { hasText: "entity-lens" }).filter({ hasText }),

    run: (title) => quickOpen(`>${title}`, title),

    /** Types into the input box that shows the prompt. */
    async answer(prompt, text) {
      await quickInput.filter({ hasText: prompt }).waitFor();
      await quickInput.locator("input:is([type=text], [type=password])").fill(text);
      await keyboard.press("Enter");
    },

    /** Answers the first two questions of "Add Connection…". */
    async addSqlite(file) {
      await quickInput.getByText("SQLite", { exact: true }).click();
      await quickRow(file).click();
    },

    async chooseFromMenu(title) {
      await page.locator(".monaco-menu").getByRole("menuitem", { name: title }).hover();
      await keyboard.press("Enter");
    },

    async expand(title, name) {
      const item = workbench.treeItem(title, name);
      if ((await item.getAttribute("aria-expanded")) === "false") await item.locator(".monaco-tl-twistie").click();
    },

    /** A row's buttons show only under the pointer, and a refresh may move the row from under it. */
    async clickRowButton(row, name) {
      for (let attempt = 1; ; attempt++) {
        await row.hover();
        try {
          return await row.getByRole("button", { name }).click({ timeout: 10_000 });
        } catch (error) {
          if (attempt === 5) throw error;
        }
      }
    },

    async trustWorkspace() {
      await workbench.statusItem.click();
      await quickRow("Manage Workspace Trust").click();
      const buttons = page.locator(".workspace-trust-editor").getByRole("button", { name: /^Trust/ });
      await buttons.first().click();
    },

    async open(name) {
      await quickOpen(name, name);
      await page.locator(".tab.active", { hasText: name }).waitFor();
      await workbench.editor.waitFor();
    },

    /** Selects the first occurrence of the text in the open file. */
    async select(text) {
      await workbench.run("View: Focus Active Editor Group");
      await keyboard.press(process.platform === "darwin" ? "Meta+ArrowUp" : "Control+Home");
      await keyboard.press("ControlOrMeta+f");
      await page.locator(".find-widget.visible textarea").first().fill(text);
      await page.locator(".currentFindMatch").first().waitFor();
      // Escape may go to something else that is open, and leave the next keys to the find box.
      await page.locator(".find-widget.visible .codicon-widget-close").first().click();
      await page.locator(".find-widget.visible").first().waitFor({ state: "detached" });
    },

    async replace(text, typed) {
      await workbench.select(text);
      await keyboard.type(typed);
    },

    async showQuickFixes(title) {
      const row = page.locator(".action-widget .monaco-list-row", { hasText: title }).first();
      // The editor drops the request if diagnostics change while it waits for TypeScript's own actions.
      for (let attempt = 1; ; attempt++) {
        await keyboard.press("ControlOrMeta+.");
        try {
          await row.waitFor({ timeout: 10_000 });
          return row;
        } catch (error) {
          if (attempt === 5) throw error;
          await keyboard.press("Escape");
        }
      }
    },

    async applyQuickFix(title) {
      const box = await (await workbench.showQuickFixes(title)).boundingBox();
      // The menu ignores the pointer until that has moved.
      await page.mouse.move(box.x + 40, box.y + box.height / 2, { steps: 3 });
      await page.mouse.click(box.x + 40, box.y + box.height / 2);
    },

    /** The editor draws spaces as no-break spaces. */
    text: async () => (await workbench.editor.innerText()).replaceAll("\u00a0", " "),

    async saveAll() {
      // An undo across files may reach one of them after the others were saved.
      for (let attempt = 1; ; attempt++) {
        await workbench.run("File: Save All");
        try {
          return await page.locator(".tab.dirty").first().waitFor({ state: "detached", timeout: 4_000 });
        } catch (error) {
          if (attempt === 10) throw error;
        }
      }
    },

    async reload() {
      await Promise.all([page.waitForEvent("load"), workbench.run("Developer: Reload Window")]);
      await ready();
    },
  };
  return workbench;
}
