/** The questions that "Create Migration…" asks. Each answers undefined when the user gives up. */
import { window } from "vscode";
import type { RenameInfo } from "../../../server/src/protocol";
import { count, withoutIcons } from "../wording";

export const TITLE = "Create Migration";
const MOST_LOSSES_SHOWN = 12;

export async function askForName(): Promise<string | undefined> {
  return window.showInputBox({
    title: TITLE,
    prompt: "What does it do? This names the file and its class.",
    value: "Update schema",
    ignoreFocusOut: true,
    validateInput: (value) => (/[\p{L}\p{N}]/u.test(value) ? undefined : "Type a few words."),
  });
}

export async function askAboutRename({ kind, from, to, applied }: RenameInfo): Promise<boolean | undefined> {
  const noun = kind === "value" ? "enum value" : kind;
  const rename = {
    answer: true,
    label: `$(arrow-right) Rename ${withoutIcons(from)} to ${withoutIcons(to)}`,
    detail: "Its data goes with it.",
  };
  const apart = {
    answer: false,
    label: `$(add) Add ${withoutIcons(to)} as a new ${noun}`,
    detail: withoutIcons(`Nothing is carried over from ${from}.`),
  };
  const options = { title: TITLE, placeHolder: `Was the ${noun} ${from} renamed?`, ignoreFocusOut: true };
  return (await window.showQuickPick(applied ? [rename, apart] : [apart, rename], options))?.answer;
}

/** A dialog, since a quick pick would cut the sentences short. Its first button is the one that Enter presses. */
export async function askAboutDataLoss(losses: string[]): Promise<boolean | undefined> {
  const hidden = losses.length - MOST_LOSSES_SHOWN;
  const lines = [...losses.slice(0, MOST_LOSSES_SHOWN), ...(hidden > 0 ? [`And ${hidden} more.`] : [])];
  const include = "Include and Lose Data";
  const answer = await window.showWarningMessage(
    `${count(losses.length, "change")} in this migration can lose data.`,
    { modal: true, detail: lines.join("\n") },
    "Leave Commented Out",
    include,
  );
  return answer === undefined ? undefined : answer === include;
}
