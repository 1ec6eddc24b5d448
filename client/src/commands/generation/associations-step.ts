import { QuickPickItemKind, type QuickPickItem } from "vscode";
import type { AssociationChoice, AssociationInfo, GenerationChoices } from "../../../../server/src/protocol";
import type { Server } from "../../server";
import { count, withoutIcons } from "../../wording";
import { ask, back, type Answer, type Position } from "../steps";
import { createInput, createPicker } from "./inputs";

type Side = "owner" | "inverse";
type Keep = NonNullable<AssociationChoice["keep"]>;

const icons: Record<Keep, string> = { "two-way": "arrow-both", "one-way": "arrow-right", none: "circle-slash" };

/** Records the answers in `choices`. A row leads to what can be done with it, and back to the list. */
export async function askAboutAssociations(
  server: Server,
  choices: GenerationChoices,
  position: Position,
): Promise<Answer<"next" | "skip">> {
  const answers = (choices.associations ??= {});
  const inner = { ...position, canGoBack: true };
  const keepOf = ({ id }: AssociationInfo): Keep => answers[id]?.keep ?? "two-way";
  let associations = await server.request("entityLens/associations", choices);
  if (associations.length === 0) return "skip";

  async function choose({ id }: AssociationInfo, change: AssociationChoice): Promise<true> {
    const choice = { ...answers[id], ...change };
    const tried = { ...choices, associations: { ...answers, [id]: choice } };
    associations = await server.request("entityLens/associations", tried);
    answers[id] = choice;
    return true;
  }

  function rename(association: AssociationInfo, side: Side): Promise<Answer<true>> {
    const { className, property } = association[side];
    const input = createInput("Associations", withoutIcons(`What should ${className} call it?`), property);
    return ask(input, inner, () =>
      choose(association, { [`${side}Property`]: input.value.trim() }).catch(
        (error: Error) => void (input.validationMessage = error.message),
      ),
    );
  }

  for (;;) {
    const picked = await pickAssociation(associations, keepOf, position);
    if (typeof picked !== "object") return picked;
    const action = await pickAction(picked, keepOf(picked), inner);
    if (action === undefined) return undefined;
    if (action === back) continue;
    const isRename = action === "owner" || action === "inverse";
    if ((await (isRename ? rename(picked, action) : choose(picked, { keep: action }))) === undefined) return undefined;
  }
}

function nameOf({ className, property }: AssociationInfo[Side]): string {
  return withoutIcons(`${className}.${property}`);
}

function pickAssociation(
  associations: AssociationInfo[],
  keepOf: (association: AssociationInfo) => Keep,
  position: Position,
): Promise<Answer<AssociationInfo | "next">> {
  const kept = associations.filter((association) => keepOf(association) !== "none").length;
  const items: (QuickPickItem & { answer?: AssociationInfo | "next" })[] = [
    { answer: "next", label: "$(check) Continue", description: `with ${count(kept, "association")}` },
    { label: "", kind: QuickPickItemKind.Separator },
    ...associations.map((association) => {
      const { owner, inverse, cardinality, via } = association;
      const keep = keepOf(association);
      const ends = keep === "two-way" ? `${nameOf(owner)} and ${nameOf(inverse)}` : nameOf(owner);
      const kind = { "two-way": cardinality, "one-way": `${cardinality}, one-way`, none: "left out" }[keep];
      return { answer: association, label: `$(${icons[keep]}) ${ends}`, description: withoutIcons(`${kind} · ${via}`) };
    }),
  ];
  const picker = createPicker("Associations", "Choose one to rename it, make it one-way or leave it out", items);
  return ask(picker, position, () => picker.selectedItems[0]?.answer);
}

function pickAction(association: AssociationInfo, keep: Keep, position: Position): Promise<Answer<Side | Keep>> {
  const { owner, inverse, via } = association;
  const sides = { "two-way": ["owner", "inverse"], "one-way": ["owner"], none: [] } satisfies Record<Keep, Side[]>;
  const ways: (QuickPickItem & { answer: Keep })[] = [
    { answer: "two-way", label: "Make Two-Way", description: `${nameOf(owner)} and ${nameOf(inverse)}` },
    { answer: "one-way", label: "Make One-Way", description: `without ${nameOf(inverse)}` },
    { answer: "none", label: "Leave Out", description: "no relation on either side" },
  ];
  const items: (QuickPickItem & { answer: Side | Keep })[] = [
    ...sides[keep].map((side) => ({ answer: side, label: `$(edit) Rename ${nameOf(association[side])}…` })),
    ...ways
      .filter(({ answer }) => answer !== keep)
      .map((it) => ({ ...it, label: `$(${icons[it.answer]}) ${it.label}` })),
  ];
  const picker = createPicker("Associations", `What should become of ${via}?`, items);
  return ask(picker, position, () => picker.selectedItems[0]?.answer);
}
