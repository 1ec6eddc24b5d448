/** The names that a mapping gets without spelling them out. One that the code already shows would be noise. */
import type { Property } from "../model/entity";
import type { NameHint } from "../model/information";
import { ifKnown } from "../model/unknown";
import { mainTable } from "../orm/entities";
import { columnsFor, linkTableFor, type Subject } from "./mapped";

const mostNames = 3;

interface Named {
  position: number;
  noun: string;
  names: string[];
  /** The names that can be read there. */
  shown: (string | undefined)[];
}

export function nameHintsIn(file: string, subjects: Subject[]): NameHint[] {
  // A base class or an embeddable may get other names in each entity.
  const places = new Map<string, { first: Named; names: Set<string> }>();
  for (const named of subjects.flatMap((subject) => namesIn(file, subject))) {
    const key = `${named.position} ${named.noun}`;
    if (!places.has(key)) places.set(key, { first: named, names: new Set() });
    for (const name of named.names) places.get(key)!.names.add(name);
  }
  return [...places.values()]
    .flatMap(({ first: { position, noun, shown }, names: all }) => {
      const names = [...all];
      if (names.every((name) => shown.includes(name))) return [];
      const list = [...names.slice(0, mostNames), ...(names.length > mostNames ? ["…"] : [])].join(", ");
      return [{ position, label: `${noun}${names.length > 1 ? "s" : ""}: ${list}`.replace(/\s+/g, " ") }];
    })
    .sort((a, b) => a.position - b.position);
}

function namesIn(file: string, subject: Subject): Named[] {
  const { entity, unit } = subject;
  const table = entity.nameAt.file === file ? ifKnown(mainTable(entity, unit)?.name) : undefined;
  const noun = entity.kind === "view" ? "view" : "table";
  const shown = [ifKnown(entity.tableName?.value)];
  return [
    ...(table === undefined ? [] : [{ position: entity.nameAt.end, noun, names: [table], shown }]),
    ...entity.properties.flatMap((property) =>
      property.member.at.file === file ? [namesOfProperty(property, subject)] : [],
    ),
  ];
}

function namesOfProperty(property: Property, { entity, unit }: Subject): Named {
  const position = property.member.at.end;
  if (property.kind === "relation" && property.linkTable) {
    const name = ifKnown(linkTableFor(entity, property, unit)?.name);
    const shown = [ifKnown(property.linkTable.name?.value)];
    return { position, noun: "link table", names: name === undefined ? [] : [name], shown };
  }
  const written =
    property.kind === "column"
      ? [property.columnName]
      : (ifKnown(property.join?.columns) ?? []).map(({ name }) => name);
  const names = columnsFor(entity, property, unit).flatMap(({ name }) => ifKnown(name) ?? []);
  return { position, noun: "column", names, shown: [property.name, ...written.map((name) => ifKnown(name?.value))] };
}
