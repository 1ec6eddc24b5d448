/**
 * Lets a branching wizard be written as one function of questions. Going back runs the function again, answers all but
 * the last question from memory, and shows that one with its earlier answer.
 */
import { QuickInputButtons, window, type InputBox, type QuickPick, type QuickPickItem } from "vscode";

export interface Item<T> extends QuickPickItem {
  /** Absent on a separator. */
  value?: T;
}

export interface InputOptions {
  value?: string;
  placeholder?: string;
  problemWith(text: string): Promise<string | undefined> | string | undefined;
}

export interface Questions {
  /** Heads the questions that follow. */
  title: string;
  pick<T>(placeholder: string, items: Item<T>[]): Promise<T>;
  /** The answer is trimmed. */
  input(prompt: string, options: InputOptions): Promise<string>;
}

/** A pick is remembered by its place among the choices, and an input by its text. */
type Remembered = string;

class Interruption extends Error {
  constructor(readonly goesBack: boolean) {
    super();
  }
}

function pickerOf<T>(placeholder: string, items: Item<T>[], active?: Item<T>): QuickPick<Item<T>> {
  const picker = Object.assign(window.createQuickPick<Item<T>>(), { placeholder, items });
  if (active) picker.activeItems = [active];
  return picker;
}

function inputOf(prompt: string, options: InputOptions, earlier?: Remembered): Question {
  const { value = "", placeholder } = options;
  const box = Object.assign(window.createInputBox(), { prompt, placeholder, value: earlier ?? value });
  async function validated(): Promise<string | undefined> {
    const typed = box.value;
    const problem = await options.problemWith(typed.trim());
    if (box.value !== typed) return undefined;
    box.validationMessage = problem;
    return problem === undefined ? typed.trim() : undefined;
  }
  box.onDidChangeValue((typed) => {
    // A failure is reported when the answer is accepted.
    if (typed === "") box.validationMessage = undefined;
    else validated().catch(() => undefined);
  });
  return [box, validated];
}

type Input = InputBox | QuickPick<QuickPickItem>;

/** An input, and what reads its answer. That gives undefined to keep the question open. */
type Question = [Input, () => Promise<Remembered | undefined> | Remembered | undefined];

function answerTo([input, read]: Question): Promise<Remembered> {
  return new Promise((resolve, reject) => {
    input.onDidAccept(() => Promise.resolve(read()).then((given) => given !== undefined && resolve(given), reject));
    input.onDidTriggerButton(() => reject(new Interruption(true)));
    input.onDidHide(() => reject(new Interruption(false)));
    input.show();
  });
}

/** Undefined when the user gives up. */
export async function interview<R>(title: string, flow: (questions: Questions) => Promise<R>): Promise<R | undefined> {
  const answers: Remembered[] = [];
  let position = 0;
  let earlier: Remembered | undefined;
  let shown: Input | undefined;

  async function answer(create: () => Question): Promise<Remembered> {
    if (position === answers.length) {
      const question = create();
      const buttons = position > 0 ? [QuickInputButtons.Back] : [];
      Object.assign(question[0], { title: questions.title, buttons, ignoreFocusOut: true });
      const given = answerTo(question);
      // Only now, since keys that are typed between two questions would otherwise land in the open file.
      shown?.dispose();
      [shown] = question;
      earlier = undefined;
      answers.push(await given);
    }
    return answers[position++]!;
  }

  const questions: Questions = {
    title,
    input: (prompt, options) => answer(() => inputOf(prompt, options, earlier)),
    async pick(placeholder, items) {
      const choices = items.filter((item) => "value" in item);
      const index = await answer(() => {
        const picker = pickerOf(placeholder, items, choices[Number(earlier)]);
        return [picker, () => picker.selectedItems[0] && String(choices.indexOf(picker.selectedItems[0]))];
      });
      return choices[Number(index)]!.value!;
    },
  };

  async function run(): Promise<R | undefined> {
    position = 0;
    questions.title = title;
    try {
      return await flow(questions);
    } catch (error) {
      if (!(error instanceof Interruption)) throw error;
      earlier = answers.pop();
      return error.goesBack ? run() : undefined;
    }
  }
  return run().finally(() => shown?.dispose());
}
