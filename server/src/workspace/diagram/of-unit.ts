import type { Box, Code, Diagram, Link } from "../../diagram/diagram";
import { tableName } from "../../diagram/wording";
import type { TableRef } from "../../model/draft";
import type { Entity, Property } from "../../model/entity";
import { refKey } from "../../model/facts";
import { groupBy } from "../../model/groups";
import type { ImpliedColumn, ImpliedTable } from "../../model/schema";
import { ifKnown } from "../../model/unknown";
import { allEntities } from "../../orm/entities";
import type { RuleContext } from "../../rules/rule";
import { markDrift, sureDifferences } from "./drift";
import { closureLinks, linkTableLinks, relationLinks } from "./relations";
import { boxColumn, plainLinks, referenceOf, sourcesOf, tableRefOf, whyUnknown } from "./tables";

interface Survey {
  id: string;
  context: RuleContext;
  entities: Map<string, Entity>;
  /** The box of the entity that maps a table. */
  boxOfTable(table: TableRef | undefined): string | undefined;
}

type Part = Pick<Diagram, "boxes" | "links">;

export function diagramOfUnit(id: string, context: RuleContext): Diagram {
  const { unit } = context;
  const listed = allEntities(unit);
  // In order of name, so that moving a file does not move its box.
  const sorted = [...listed, ...listed.map((entity) => unit.rootOf(entity))].sort((a, b) =>
    a.name.localeCompare(b.name, "en"),
  );
  const entities = new Map(sorted.map((entity) => [refKey(entity.ref), entity]));
  const families = groupBy([...entities.values()], (entity) => refKey(unit.rootOf(entity).ref));
  const mapped = [...families.keys()].map((box) => {
    const [table] = unit.tablesOf(entities.get(box)!);
    return { box, table: table && tableRefOf(table) };
  });
  const byName = groupBy(mapped, ({ table }) => table?.name.toLowerCase());
  const boxOfTable = (wanted: TableRef | undefined): string | undefined => {
    const namesakes = (wanted && byName.get(wanted.name.toLowerCase())) ?? [];
    const inSchema = namesakes.filter(({ table }) => table!.schema === wanted!.schema);
    const found = inSchema.find(({ table }) => table!.name === wanted!.name) ?? inSchema[0];
    return (found ?? namesakes.find(({ table }) => table!.schema === undefined || wanted!.schema === undefined))?.box;
  };
  const survey = { id, context, entities, boxOfTable };

  const linkTablesSeen = new Set<string>();
  const parts = [...families].flatMap(([key, family]) => {
    const root = entities.get(key)!;
    const [table, ...others] = unit.tablesOf(root);
    const differences = sureDifferences(root, context);
    const marked = (part: Part, of: ImpliedTable | undefined): Part => {
      for (const difference of differences.filter(({ implied }) => implied === of))
        markDrift({ side: "code", dialect: unit.info.dialect, ...part }, difference);
      return part;
    };
    const linkTables = others.flatMap((each) => {
      const ref = tableRefOf(each);
      // An entity may map a link table, and both sides of a relation may name the same one.
      if (ref && (boxOfTable(ref) || linkTablesSeen.has(tableName(ref)))) return [];
      if (ref) linkTablesSeen.add(tableName(ref));
      return [marked(linkTablePart(each, survey), each)];
    });
    return [marked(familyPart([root, ...family.filter((each) => each !== root)], table, survey), table), ...linkTables];
  });
  const links = parts.flatMap((part) => part.links).filter(({ to }) => entities.has(to));
  return { title: unit.info.name, boxes: parts.flatMap((part) => part.boxes), links };
}

function codeOf({ name, nameAt }: Entity, { id }: Survey, property?: Property): Code {
  return { unit: id, file: nameAt.file, name, property: property?.path };
}

/** An entity, and after it the child entities that share its table. */
function familyPart(family: Entity[], table: ImpliedTable | undefined, survey: Survey): Part {
  const { unit } = survey.context;
  const root = family[0]!;
  const parentOf = ({ ancestors }: Entity): Entity | undefined =>
    ancestors.map((ref) => survey.entities.get(refKey(ref))).find((each) => each !== undefined);
  const added = family.map((entity) => {
    const inherited = new Set(entity === root ? [] : parentOf(entity)?.properties.map(({ path }) => path));
    return entity.properties.filter(({ path }) => !inherited.has(path));
  });
  const paths = added.map((properties) => new Set(properties.map(({ path }) => path)));
  const isIn = (place: number, { origin }: ImpliedColumn): boolean => {
    const path = origin?.property?.path ?? "";
    return paths[place]!.has(path) || (place === 0 && !paths.some((each) => each.has(path)));
  };

  const links = table ? tableLinks(refKey(root.ref), table, survey) : [];
  const boxes = family.map((entity, place): Box => {
    const [parent, [base]] = [parentOf(entity), entity.ancestors];
    const gaps = [...new Set(place === 0 && table ? table.gaps : entity.gaps.map(({ cause }) => cause))];
    const box: Box = {
      id: refKey(entity.ref),
      kind: entity.kind,
      name: entity.name,
      table: table && tableRefOf(table),
      root: place === 0 ? undefined : refKey(root.ref),
      base: base && !survey.entities.has(refKey(base)) ? base.name : undefined,
      code: codeOf(entity, survey),
      columns:
        table?.columns.filter((each) => isIn(place, each)).map((each) => boxColumn(each, table, unit.info.dialect)) ??
        [],
      incomplete: gaps.length > 0,
      notes: [
        ...whyUnknown("Its table's name", table?.name),
        ...new Set(gaps.flatMap((gap) => whyUnknown("Part of it", gap))),
      ],
    };
    links.push(...plainLinks("inherits", box.id, [parent && refKey(parent.ref)]));
    if (table) links.push(...relationLinks(box, added[place]!, table, unit));
    return box;
  });
  return { boxes, links };
}

/** The keys that no relation stands behind, and what a view reads. */
function tableLinks(from: string, table: ImpliedTable, { boxOfTable }: Survey): Link[] {
  const keys = table.foreignKeys.flatMap((key): Link[] => {
    const to = key.origin?.role === "join-column" ? undefined : boxOfTable(ifKnown(key.target));
    return to === undefined ? [] : [{ from, to, ...referenceOf(table, ifKnown(key.columns) ?? [], key) }];
  });
  return [...keys, ...plainLinks("reads", from, sourcesOf(table).map(boxOfTable))];
}

function linkTablePart(table: ImpliedTable, survey: Survey): Part {
  const { unit } = survey.context;
  const { entity, property } = table.origin!;
  const ref = tableRefOf(table);
  const box: Box = {
    id: `${refKey(entity.ref)} ${property?.path ?? ""}`,
    kind: "link",
    name: ref && tableName(ref),
    table: ref,
    code: codeOf(entity, survey, property),
    columns: table.columns.map((column) => boxColumn(column, table, unit.info.dialect)),
    incomplete: (table.gaps ?? []).length > 0,
    notes: [...whyUnknown("Its name", table.name), ...whyUnknown("Part of it", table.gaps?.[0])],
  };
  const links = property?.kind === "relation" ? linkTableLinks(box.id, table, unit) : closureLinks(box.id, table);
  return { boxes: [box], links };
}
