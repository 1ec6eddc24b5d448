/** The inputs of the generation wizard, under its title. */
import { window, type InputBox, type QuickPick, type QuickPickItem } from "vscode";

export const TITLE = "Generate Entities";

export function createPicker<Item extends QuickPickItem>(
  subject: string,
  placeholder: string,
  items: Item[],
): QuickPick<Item> {
  const picker = window.createQuickPick<Item>();
  return Object.assign(picker, { title: `${TITLE}: ${subject}`, placeholder, items, matchOnDescription: true });
}

export function createInput(subject: string, prompt: string, value: string): InputBox {
  const input = Object.assign(window.createInputBox(), { title: `${TITLE}: ${subject}`, prompt, value });
  input.onDidChangeValue(() => (input.validationMessage = undefined));
  return input;
}
