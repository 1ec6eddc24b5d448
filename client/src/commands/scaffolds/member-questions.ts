import type { NewClass } from "../../../../server/src/protocol";
import { withoutIcons } from "../../wording";
import { hasTable, separator, type Draft } from "./draft";
import { askForProperty, describeProperty } from "./property-questions";
import type { Item } from "./questions";
import { askForRelation, describeRelation } from "./relation-questions";

/** Undefined when the class is whole. */
type Action = (() => Promise<Partial<NewClass>>) | undefined;

function actions(draft: Draft): Item<Action>[] {
  const { ask, wanted, choices } = draft;
  const { name, properties, relations } = wanted;
  const removing =
    (member: { name: string }): Action =>
    async () => {
      const removes = await ask.pick(`Remove ${member.name}?`, [
        { value: false, label: "$(check) Keep It" },
        { value: true, label: "$(trash) Remove It" },
      ]);
      const isKept = (other: unknown): boolean => !removes || other !== member;
      return { properties: properties.filter(isKept), relations: relations.filter(isKept) };
    };
  const row = (icon: string, member: { name: string }, description: string): Item<Action> => ({
    value: removing(member),
    label: `$(${icon}) ${member.name}`,
    description: withoutIcons(description),
  });
  const members = [
    ...properties.map((each) => row("symbol-field", each, describeProperty(each, draft))),
    ...relations.map((each) => row("link", each, describeRelation(each, draft))),
  ];
  const addProperty: Action = async () => ({ properties: [...properties, await askForProperty(draft)] });
  const addRelation: Action = async () => ({ relations: [...relations, await askForRelation(draft)] });
  return [
    { value: addProperty, label: "$(add) Add Property…" },
    ...(hasTable(wanted) || choices.targets.length > 0 ? [{ value: addRelation, label: "$(add) Add Relation…" }] : []),
    { value: undefined, label: `$(check) Create ${name}`, description: "after a preview" },
    ...(members.length > 0 ? [separator("Pick one to remove it"), ...members] : []),
  ];
}

export async function askForMembers(draft: Draft): Promise<NewClass> {
  for (;;) {
    const action = await draft.ask.pick("Add properties and relations, or finish", actions(draft));
    if (!action) return draft.wanted;
    Object.assign(draft.wanted, await action());
  }
}
