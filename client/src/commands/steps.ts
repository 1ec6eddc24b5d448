/** The questions of a wizard, each with a Back button. Escape ends the wizard. */
import { QuickInputButtons, type Disposable, type InputBox, type QuickPick, type QuickPickItem } from "vscode";

export const back = Symbol("back");

/** Undefined when the user gives up. */
export type Answer<T> = T | typeof back | undefined;

export interface Position {
  step: number;
  totalSteps: number;
  canGoBack: boolean;
}

/** Back passes over a step that answered "skip". */
export type Outcome = Promise<Answer<"next" | "skip">>;
export type Step = (position: Position) => Outcome;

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
export async function runSteps(given: Step[] | (() => Step[])): Promise<boolean> {
  // An answer may decide which steps follow.
  const stepsNow = (): Step[] => (Array.isArray(given) ? given : given());
  const answered: number[] = [];
  try {
    for (let index = 0, steps = stepsNow(); index < steps.length; steps = stepsNow()) {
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
