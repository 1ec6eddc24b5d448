import { window, type QuickPickItem } from "vscode";
import type { Mark, TableFilter } from "./table-filter";

const SETTLE_MS = 200;

const choices: (QuickPickItem & { mark?: Mark })[] = [
  { label: "$(list-flat) All tables" },
  { mark: "mapped", label: "$(symbol-class) Mapped", description: "An entity maps it, with no known difference" },
  { mark: "drifting", label: "$(warning) Drifting", description: "It differs from its entity" },
  { mark: "unmapped", label: "$(table) Unmapped", description: "No entity is known to map it" },
];

/** The tree follows the typing. Enter keeps the filter, and Escape brings the earlier one back. */
export function askForFilter(earlier: TableFilter, apply: (filter: TableFilter) => void): Promise<void> {
  const items = choices.map((choice) => ({ ...choice, alwaysShow: true }));
  const picker = Object.assign(window.createQuickPick<(typeof items)[number]>(), {
    title: "Filter Tables",
    placeholder: "Part of a name, such as order, billing.* or user,role",
    value: earlier.text,
    items,
  });
  const { mark } = earlier;
  let outcome = earlier;
  let timer: NodeJS.Timeout | undefined;
  picker.activeItems = items.filter((item) => item.mark === mark);
  picker.onDidChangeValue(() => {
    // Typing would move to the choice whose label happens to hold the text.
    picker.activeItems = items.filter((item) => item.mark === mark);
    clearTimeout(timer);
    timer = setTimeout(() => apply({ text: picker.value, mark }), SETTLE_MS);
  });
  picker.onDidAccept(() => {
    outcome = { text: picker.value, mark: picker.selectedItems[0]?.mark };
    picker.hide();
  });
  picker.show();
  return new Promise((resolve) =>
    picker.onDidHide(() => {
      clearTimeout(timer);
      picker.dispose();
      resolve(apply(outcome));
    }),
  );
}
