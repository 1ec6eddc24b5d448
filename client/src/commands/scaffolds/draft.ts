import { QuickPickItemKind } from "vscode";
import type { NewClass, Nouns, Result, ScaffoldChoice, ScaffoldChoices } from "../../../../server/src/protocol";
import { withoutIcons } from "../../wording";
import type { Item, Questions } from "./questions";

/** The class as far as it has been described, with all that the next question needs. */
export interface Draft {
  ask: Questions;
  choices: ScaffoldChoices;
  wanted: NewClass;
  /** Those of the new class. */
  nouns: Nouns;
  /** What the server says of the class with these changes. */
  check(changes: Partial<NewClass>): Promise<Result<"entityLens/checkNewClass">>;
}

export function hasTable({ kind }: Pick<NewClass, "kind">): boolean {
  return kind === "entity" || kind === "association";
}

export function itemOf<T extends ScaffoldChoice>(choice: T, icon: string): Item<T> {
  return {
    value: choice,
    label: `$(${icon}) ${withoutIcons(choice.label)}`,
    description: withoutIcons(choice.description),
  };
}

export function separator(label: string): Item<never> {
  return { label, kind: QuickPickItemKind.Separator };
}
