/** One question of the wizard, with a Back button. Escape ends the wizard. */
import { QuickInputButtons, window, type Disposable, type InputBox, type QuickPick, type QuickPickItem } from "vscode";

export const TITLE = "Generate Entities";
export const back = Symbol("back");

/** Undefined when the user gives up. */
export type Answer<T> = T | typeof back | undefined;

export interface Position {
  step: number;
  totalSteps: number;
  canGoBack: boolean;
}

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

/** An answered question stays until the next replaces it, or keys pressed meanwhile would go into the editor. */
let shown: Disposable | undefined;

/** `accept` answers undefined to keep the question open. */
export function ask<T>(
  input: QuickPick<QuickPickItem> | InputBox,
  { step, totalSteps, canGoBack }: Position,
  accept: () => T | undefined | Promise<T | undefined>,
): Promise<Answer<T>> {
  Object.assign(input, { step, totalSteps, ignoreFocusOut: true, buttons: canGoBack ? [QuickInputButtons.Back] : [] });
  return new Promise<Answer<T>>((resolve, reject) => {
    const settle = (answer: T | undefined): void => (answer === undefined ? undefined : resolve(answer));
    input.onDidAccept(() => input.busy || Promise.resolve().then(accept).then(settle, reject));
    input.onDidTriggerButton(() => resolve(back));
    input.onDidHide(() => resolve(undefined));
    input.show();
    shown?.dispose();
    shown = input;
  }).finally(() => (input.busy = true));
}

/** Runs the steps in order, and Back returns to the one before. Whether the last was answered. */
export async function runSteps(steps: ((position: Position) => Promise<Answer<"next" | "skip">>)[]): Promise<boolean> {
  const answered: number[] = [];
  try {
    for (let index = 0; index < steps.length;) {
      const answer = await steps[index]!({ step: index + 1, totalSteps: steps.length, canGoBack: answered.length > 0 });
      if (answer === undefined) return false;
      if (answer === "next") answered.push(index);
      index = answer === back ? answered.pop()! : index + 1;
    }
    return true;
  } finally {
    shown?.dispose();
    shown = undefined;
  }
}
