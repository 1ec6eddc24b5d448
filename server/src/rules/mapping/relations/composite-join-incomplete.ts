import { letters } from "../../../diff/names";
import type { JoinColumn } from "../../../model/entity";
import type { Fix } from "../../../model/finding";
import { ifKnown } from "../../../model/unknown";
import { setJoinList } from "../../../orm/typeorm/spelling/joins";
import type { UnitModel } from "../../../orm/unit-model";
import { label, offer, type Rule } from "../../rule";
import { ownerAndDog } from "./examples";
import { isPartOfKey, primaryKeyOf, referencesOf, unlessUnique, type Outcome, type Reference } from "./references";

const example = (columns: string): string =>
  ownerAndDog(
    ["@PrimaryColumn()\ntown!: string;", "@PrimaryColumn()\ncode!: string;"],
    [`@ManyToOne(() => Owner)\n@JoinColumn(${columns})\nowner!: Owner | null;`],
  );

export const compositeJoinIncomplete: Rule = {
  id: "composite-join-incomplete",
  summary: "Join columns do not cover the composite key that they refer to.",
  orm: "typeorm",
  page: {
    explanation:
      "A composite key needs one join column for each part, each with its `referencedColumnName`.\n\n" +
      "- If no entry has one, TypeORM uses the first name for every part, so that one column stands for them all.\n" +
      "- If only some entries have one, it throws at start-up.\n" +
      "- If the entries name only part of the key, the foreign key refers to something that is not unique.\n\n" +
      "The fix writes an entry for each part, and keeps the names that are there.",
    wrong: example('{ name: "owner_code" }'),
    right: example(
      '[\n  { name: "owner_town", referencedColumnName: "town" },\n  { name: "owner_code", referencedColumnName: "code" },\n]',
    ),
  },
  check: (entity, { unit }) =>
    referencesOf(entity, unit).flatMap((reference) => {
      const mistake = mistakeIn(reference, unit);
      if (!mistake) return [];
      return {
        severity: mistake.severity,
        subject: reference.list,
        message: `${label(reference.end.relation)} ${mistake.clause}. ${mistake.effect}`,
        at: reference.decorator.nameAt,
        fixes: complete(reference),
      };
    }),
};

function mistakeIn(reference: Reference, unit: UnitModel): (Outcome & { clause: string }) | undefined {
  const { entries, names, to, list, end } = reference;
  if (names.length > 0 && names.length < entries.length) {
    const clause = "gives only some of its join columns a `referencedColumnName`";
    return { clause, severity: "error", effect: "The data source throws when it starts." };
  }
  const key = primaryKeyOf(to).map(({ name }) => name);
  if (isPartOfKey(reference)) {
    const outcome = unlessUnique(reference, names, unit);
    const missing = key.filter((name) => !names.includes(name)).map((name) => `\`${name}\``);
    return outcome && { clause: `leaves out ${missing.join(" and ")} of the key of \`${to.name}\``, ...outcome };
  }
  const name = ifKnown(entries.find((entry) => entry.name)?.name?.value);
  if (names.length > 0 || key.length < 2 || name === undefined) return undefined;
  const clause = `has no \`referencedColumnName\`, so \`${name}\` stands for all ${key.length} parts of the key of \`${to.name}\``;
  const isCreated = list !== "join" && !end.relation.linkTable!.options.entries.has("synchronize");
  return isCreated
    ? { clause, severity: "error", effect: "The database refuses the link table." }
    : { clause, severity: "warning", effect: `\`${end.relation.name}\` cannot be saved and loaded back.` };
}

function complete({ end, entries, names, to, list, decorator }: Reference): Fix[] {
  const key = primaryKeyOf(to);
  const parts = key.map(({ name }) => name);
  if (parts.length < Math.max(2, entries.length) || !names.every((name) => parts.includes(name))) return [];
  if (key.some(({ embeddedIn }) => embeddedIn.length > 0)) return [];
  const entryOf = new Map<string, JoinColumn>();
  for (const entry of entries) if (entry.referenced) entryOf.set(ifKnown(entry.referenced.value)!, entry);
  for (const entry of entries.filter(({ referenced }) => !referenced)) {
    const open = parts.filter((part) => !entryOf.has(part));
    const name = letters(ifKnown(entry.name?.value) ?? "");
    entryOf.set(open.find((part) => name.endsWith(letters(part))) ?? open[0]!, entry);
  }
  const completed = parts.map((part) => ({ ...entryOf.get(part), referenced: { value: part, at: decorator.at } }));
  return offer(`Write a join column for each of ${parts.join(", ")}`, setJoinList(end.relation, list, completed));
}
