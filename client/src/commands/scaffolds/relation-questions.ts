import type { NewLink, NewRelation, ScaffoldChoices } from "../../../../server/src/protocol";
import { withoutIcons } from "../../wording";
import { hasTable, type Draft } from "./draft";
import type { Item, Questions } from "./questions";

export type Target = Omit<ScaffoldChoices["targets"][number], "id"> & { id?: string };

function targetItem(target: Target): Item<Target> {
  return { value: target, label: `$(symbol-class) ${withoutIcons(target.name)}` };
}

export function describeRelation({ cardinality, target, inverse, nullable }: NewRelation, draft: Draft): string {
  const name = draft.choices.targets.find(({ id }) => id === target)?.name ?? draft.wanted.name;
  const otherSide = inverse === undefined ? "one-way" : `adds ${name}.${inverse}`;
  return [`${cardinality} → ${name}`, nullable && "nullable", otherSide].filter(Boolean).join(" · ");
}

/** Two or more, among which one entity may be more than once. */
export async function askWhatToLink(ask: Questions, { targets }: ScaffoldChoices): Promise<Target[]> {
  const linked: Target[] = [];
  for (;;) {
    const names = withoutIcons(linked.map(({ name }) => name).join(" and "));
    const done = linked.length >= 2 ? [{ value: undefined, label: `$(check) Link ${names}` }] : [];
    const question = ["Link which entity?", `Link ${names} with which entity?`][linked.length] ?? "Is that all?";
    const next = await ask.pick<Target | undefined>(question, [...done, ...targets.map(targetItem)]);
    if (!next) return linked;
    linked.push(next);
  }
}

async function askForInverse(
  { ask }: Draft,
  target: Target,
  suggested: string,
  problemWith: (inverse: string | undefined) => Promise<string | undefined>,
  isNeeded = false,
): Promise<string | undefined> {
  const question = `What is the other side called, in ${target.name}?`;
  const typed = await ask.input(isNeeded ? question : `${question} Leave it empty for none.`, {
    value: suggested,
    problemWith: (text) => problemWith(text || undefined),
  });
  return typed || undefined;
}

export async function askForLink(draft: Draft, target: Target): Promise<NewLink> {
  const { ask, wanted, nouns, check } = draft;
  const problemWith = async (link: Omit<NewLink, "target">): Promise<string | undefined> =>
    (await check({ links: [...wanted.links, { ...link, target: target.id }] })).problem;
  const name = await ask.input(`What is the relation to ${target.name} called?`, {
    value: target.one,
    problemWith: (text) => problemWith({ name: text }),
  });
  const inverse = await askForInverse(draft, target, nouns.many, (text) => problemWith({ name, inverse: text }));
  return { name, target: target.id, inverse };
}

function shapesOf({ wanted }: Draft, target: Target): Item<Pick<NewRelation, "cardinality" | "nullable">>[] {
  const [own, other] = [wanted.name, target.name].map(withoutIcons);
  const shapes = [
    ["many-to-one", false, "Many-to-one", `Each ${own} has one ${other}, which others may share`],
    ["many-to-one", true, "Many-to-one, nullable", `Each ${own} may have one ${other}, which others may share`],
    ["one-to-many", undefined, "One-to-many", `Each ${own} has several; the key goes in ${other}`],
    ["many-to-many", undefined, "Many-to-many", "Each has several of the other, in a link table"],
    ["one-to-one", false, "One-to-one", `Each ${own} has one ${other} to itself`],
    ["one-to-one", true, "One-to-one, nullable", `Each ${own} may have one ${other} to itself`],
  ] as const;
  return shapes
    .filter(([, nullable]) => (nullable === undefined ? hasTable(wanted) : nullable || target.id !== undefined))
    .map(([cardinality, nullable, label, description]) => ({ value: { cardinality, nullable }, label, description }));
}

export async function askForRelation(draft: Draft): Promise<NewRelation> {
  const { ask, choices, wanted, nouns, check } = draft;
  const itself = { ...targetItem({ name: wanted.name, ...nouns }), description: "itself" };
  const targets = [...choices.targets.map(targetItem), ...(hasTable(wanted) ? [itself] : [])];
  const target = await ask.pick("To which entity?", targets);
  const shape = await ask.pick("Which kind of relation?", shapesOf(draft, target));
  const problemWith = async (names: Omit<NewLink, "target">): Promise<string | undefined> =>
    (await check({ relations: [...wanted.relations, { ...shape, ...names, target: target.id }] })).problem;

  const { cardinality } = shape;
  const needsInverse = cardinality === "one-to-many";
  const isTree = target.id === undefined && (needsInverse || cardinality === "many-to-one");
  const kin = { one: "parent", many: "children" };
  const [there, here] = isTree ? [kin, kin] : [target, nouns];
  const name = await ask.input("What is the relation called?", {
    value: cardinality.endsWith("to-one") ? there.one : there.many,
    // Until the other side is named, only this name is in question.
    problemWith: (text) => problemWith({ name: text, ...(needsInverse && { cardinality: "many-to-many" }) }),
  });
  const suggested = cardinality.startsWith("one") ? here.one : here.many;
  const inverse = hasTable(wanted)
    ? await askForInverse(
        draft,
        target,
        suggested === name ? "" : suggested,
        (text) => problemWith({ name, inverse: text }),
        needsInverse,
      )
    : undefined;
  return { ...shape, name, target: target.id, inverse };
}
