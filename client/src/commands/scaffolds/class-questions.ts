/** The questions of "New Entity…", in order. */
import { Uri, workspace } from "vscode";
import type { NewClass, NewClassParams, Result, ScaffoldChoices } from "../../../../server/src/protocol";
import type { Server } from "../../server";
import { withoutIcons } from "../../wording";
import { anotherFolderItem, folderItem, folderPrompt, folderUnder, USUAL_ENTITY_FOLDER } from "../folders";
import { hasTable, itemOf, separator, type Draft } from "./draft";
import { askForMembers } from "./member-questions";
import type { Item, Questions } from "./questions";
import { askForLink, askWhatToLink } from "./relation-questions";

export type Unit = Result<"entityLens/scaffoldUnits">[number];

export interface Setting {
  server: Server;
  units: Unit[];
  /** The one that was clicked. */
  folder?: Uri;
  choicesOf(unit: Unit): Promise<ScaffoldChoices>;
}

const kinds: Record<NewClass["kind"], { icon: string; label: string; description: string }> = {
  entity: { icon: "symbol-class", label: "Entity", description: "A class with a table" },
  association: { icon: "link", label: "Association Entity", description: "Links two or more entities" },
  embeddable: { icon: "symbol-structure", label: "Embeddable", description: "Columns that entities hold as one value" },
  "base-class": { icon: "type-hierarchy-sub", label: "Base Class", description: "A key and columns to inherit" },
};

function askForUnit(ask: Questions, units: Unit[]): Promise<Unit> {
  const items = units.map((unit) => ({
    value: unit,
    label: `$(package) ${withoutIcons(unit.name)}`,
    description: withoutIcons(
      [unit.dialect, workspace.asRelativePath(Uri.parse(unit.root))].filter(Boolean).join(" · "),
    ),
  }));
  return ask.pick("For which unit?", items);
}

function askForKind(ask: Questions, { targets }: ScaffoldChoices): Promise<NewClass["kind"]> {
  const items = (Object.keys(kinds) as NewClass["kind"][])
    .filter((kind) => kind !== "association" || targets.length > 0)
    .map((value) => ({
      value,
      label: `$(${kinds[value].icon}) ${kinds[value].label}`,
      description: kinds[value].description,
    }));
  return ask.pick("What kind of class?", items);
}

async function askForFolder(ask: Questions, unit: Unit, { folders }: ScaffoldChoices): Promise<Uri> {
  const root = Uri.parse(unit.root);
  const items = folders.map(({ folder, entities }) => ({
    value: Uri.parse(folder),
    ...folderItem(Uri.parse(folder), entities),
  }));
  const another = { value: undefined, ...anotherFolderItem };
  const picked = await ask.pick<Uri | undefined>("Into which folder?", [...items, another]);
  if (picked) return picked;
  const typed = await ask.input(folderPrompt("Into which folder?", root), {
    value: USUAL_ENTITY_FOLDER,
    problemWith: (text) => (text === "" ? "Type a folder." : undefined),
  });
  return folderUnder(root, typed);
}

async function askForAncestry({ ask, choices, wanted }: Draft): Promise<Pick<NewClass, "base" | "key">> {
  const base = await ask.pick<ScaffoldChoices["bases"][number] | undefined>("Which class does it extend?", [
    { value: undefined, label: "$(circle-slash) None" },
    ...choices.bases.map((each) => itemOf(each, "type-hierarchy-sub")),
  ]);
  if (base?.hasKey) return { base: base.id };
  const own: Item<{ id: string } | undefined>[] = choices.keys.map((each) => itemOf(each, "key"));
  const byLinks = {
    value: undefined,
    label: "$(link) Its Links",
    description: "The keys of the linked entities together",
  };
  const none = { value: undefined, label: "$(circle-slash) None", description: "Each entity has its own" };
  const items = {
    entity: own,
    embeddable: own,
    association: [byLinks, separator("A key of its own"), ...own],
    "base-class": [...own, none],
  };
  const key = await ask.pick("What is its primary key?", items[wanted.kind]);
  return { base: base?.id, key: key?.id };
}

export async function askForClass(ask: Questions, setting: Setting): Promise<NewClassParams> {
  const { server, units } = setting;
  const unit = units.length === 1 ? units[0]! : await askForUnit(ask, units);
  const choices = await setting.choicesOf(unit);
  const kind = await askForKind(ask, choices);
  ask.title = `New ${kinds[kind].label}`;
  const linked = kind === "association" ? await askWhatToLink(ask, choices) : [];
  const folder = setting.folder ?? (await askForFolder(ask, unit, choices));

  const wanted: NewClass = { kind, name: "", links: [], properties: [], relations: [] };
  const params = { unit: unit.id, folder: folder.toString(), wanted };
  const check: Draft["check"] = (changes) =>
    server.request("entityLens/checkNewClass", { ...params, wanted: { ...wanted, ...changes } });
  wanted.name = await ask.input("What is the class called?", {
    value: linked.map(({ name }) => name.replace(/Entity$/, "")).join(""),
    problemWith: async (name) => (await check({ name })).problem,
  });
  ask.title += `: ${wanted.name}`;
  const { table, one, many } = await check({});
  if (hasTable(wanted)) {
    wanted.table = await ask.input("What is its table called?", {
      value: table,
      problemWith: async (text) => (await check({ table: text })).problem,
    });
  }

  const draft: Draft = { ask, choices, wanted, nouns: { one, many }, check };
  if (kind !== "embeddable") Object.assign(wanted, await askForAncestry(draft));
  for (const target of linked) wanted.links.push(await askForLink(draft, target));
  return { ...params, wanted: await askForMembers(draft) };
}
