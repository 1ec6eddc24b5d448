import type { NewProperty, TypeChoice } from "../../../../server/src/protocol";
import { itemOf, separator, type Draft } from "./draft";

const groups: [TypeChoice["group"], heading: string, icon: string][] = [
  ["column", "Columns", "symbol-field"],
  ["automatic", "Kept up to date for you", "history"],
  ["embeddable", "Embeddables", "symbol-structure"],
];

const sizes = {
  length: {
    prompt: "How many characters at most?",
    value: "255",
    read: (text: string): Partial<NewProperty> => ({ length: wholeNumber(text) }),
  },
  precision: {
    prompt: "How many digits in all, and how many of them after the point?",
    value: "10, 2",
    read(text: string): Partial<NewProperty> {
      const [precision = "", scale = "0", ...rest] = text.split(/\s*,\s*/);
      return { precision: rest.length > 0 ? -1 : wholeNumber(precision), scale: wholeNumber(scale) };
    },
  },
  values: {
    prompt: "Which values? Put commas between them.",
    placeholder: "draft, published",
    read: (text: string): Partial<NewProperty> => ({ values: text.split(/\s*,\s*/).filter(Boolean) }),
  },
};

/** JSON has no NaN, so what is no number is sent as one that the server refuses. */
function wholeNumber(text: string): number {
  return /^\d{1,15}$/.test(text) ? Number(text) : -1;
}

export function describeProperty(property: NewProperty, { choices }: Draft): string {
  const { type, length, precision, scale, values, nullable, unique } = property;
  const size = values ?? [length, precision, scale].filter((each) => each !== undefined);
  const label = choices.types.find(({ id }) => id === type)?.label ?? type;
  const traits = [label + (size.length > 0 ? `(${size.join(", ")})` : ""), nullable && "nullable", unique && "unique"];
  return traits.filter(Boolean).join(" · ");
}

export async function askForProperty({ ask, choices, wanted, check }: Draft): Promise<NewProperty> {
  const problemWith = async (property: NewProperty): Promise<string | undefined> =>
    (await check({ properties: [...wanted.properties, property] })).problem;
  const type = await ask.pick(
    "What does the property hold?",
    groups.flatMap(([group, heading, icon]) => {
      const types = choices.types.filter((each) => each.group === group);
      return types.length > 0 ? [separator(heading), ...types.map((each) => itemOf(each, icon))] : [];
    }),
  );
  const name = await ask.input("What is the property called?", {
    value: type.name,
    problemWith: (text) => problemWith({ name: text, type: type.id }),
  });
  const named = { name, type: type.id };

  const size = Object.entries(sizes).find(([key]) => type.takes.some((taken) => taken === key))?.[1];
  const typed =
    size &&
    (await ask.input(size.prompt, { ...size, problemWith: (text) => problemWith({ ...named, ...size.read(text) }) }));
  const sized = { ...named, ...size?.read(typed!) };
  if (!type.takes.includes("nullable")) return sized;

  const mayBeUnique = type.takes.includes("unique") && !(await problemWith({ ...sized, unique: true }));
  const traits = await ask.pick<Partial<NewProperty>>(`Must every row have a value for ${name}?`, [
    { value: {}, label: "Required" },
    { value: { nullable: true }, label: "Nullable" },
    ...(mayBeUnique
      ? [
          { value: { unique: true }, label: "Required and unique" },
          { value: { nullable: true, unique: true }, label: "Nullable and unique" },
        ]
      : []),
  ]);
  return { ...sized, ...traits };
}
