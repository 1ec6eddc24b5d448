import { QuickPickItemKind, type QuickPickItem } from "vscode";
import type { TableOffer } from "../../../../server/src/protocol";
import { withoutIcons } from "../../wording";
import { ask, back, type Answer, type Position } from "../steps";
import { createPicker } from "./inputs";

interface TableItem extends QuickPickItem {
  id?: string;
}

const leftOutAs = { bookkeeping: "migration bookkeeping", partition: "partition", declined: "left out before" };

function isNew({ mappedBy, leftOut }: TableOffer): boolean {
  return mappedBy === undefined && leftOut === undefined;
}

/** Without `ticked`, the tables that have no entity are. Those related to the choice are offered next. */
export async function askForTables(
  offers: TableOffer[],
  ticked: string[] | undefined,
  position: Position,
): Promise<Answer<string[]>> {
  if (offers.length === 0) throw new Error("The database has no tables to generate entities from.");
  const sorted = offers.toSorted((a, b) => a.id.localeCompare(b.id));
  for (let chosen = ticked ?? sorted.filter(isNew).map(({ id }) => id); ;) {
    const answer = await pickTables(sorted, chosen, position);
    if (answer === undefined || answer === back) return answer;
    chosen = answer;
    const more = await pickRelated(sorted, chosen, position);
    if (more !== back) return more && [...chosen, ...more];
  }
}

function itemOf({ id, kind }: TableOffer, description: string | undefined): TableItem {
  const label = `$(${kind === "view" ? "eye" : "table"}) ${withoutIcons(id)}`;
  return { id, label, description: description && withoutIcons(description) };
}

function idsOf(items: readonly TableItem[]): string[] {
  return items.flatMap(({ id }) => id ?? []);
}

function pickTables(offers: TableOffer[], ticked: string[], position: Position): Promise<Answer<string[]>> {
  const group = (label: string, members: TableOffer[]): TableItem[] => [
    ...(members.length > 0 ? [{ label, kind: QuickPickItemKind.Separator }] : []),
    ...members.map((offer) =>
      itemOf(offer, offer.mappedBy ? `mapped by ${offer.mappedBy}` : offer.leftOut && leftOutAs[offer.leftOut]),
    ),
  ];
  const mapped = offers.filter(({ mappedBy }) => mappedBy !== undefined);
  const leftOut = offers.filter((offer) => !isNew(offer) && offer.mappedBy === undefined);
  const items = [
    ...group("no entity yet", offers.filter(isNew)),
    ...group("tick to update the entity", mapped),
    ...group("usually left out", leftOut),
  ];
  const picker = createPicker("Tables", "From which tables?", items);
  picker.canSelectMany = true;
  picker.selectedItems = items.filter(({ id }) => id !== undefined && ticked.includes(id));
  return ask(picker, position, () => {
    const chosen = idsOf(picker.selectedItems.length > 0 ? picker.selectedItems : picker.activeItems);
    if (chosen.length === 0) picker.placeholder = "Tick at least one table";
    return chosen.length > 0 ? chosen : undefined;
  });
}

async function pickRelated(offers: TableOffer[], ids: string[], position: Position): Promise<Answer<string[]>> {
  const chosen = offers.filter(({ id }) => ids.includes(id));
  const items = offers
    .filter((offer) => isNew(offer) && !ids.includes(offer.id))
    .flatMap((offer) => {
      const sources = chosen.filter(({ references }) => references.includes(offer.id)).map(({ id }) => id);
      const targets = offer.references.filter((id) => ids.includes(id));
      const ties = [
        ...(sources.length > 0 ? [`referred to by ${sources.join(", ")}`] : []),
        ...(targets.length > 0 ? [`refers to ${targets.join(", ")}`] : []),
      ];
      return ties.length > 0 ? [itemOf(offer, ties.join(" · "))] : [];
    });
  if (items.length === 0) return [];
  const picker = createPicker("Related Tables", "Add any? A key to a table that is left out stays a column", items);
  picker.canSelectMany = true;
  return ask(picker, { ...position, canGoBack: true }, () => idsOf(picker.selectedItems));
}
