/** Where one can go from a table: along what entities declare, and then along the foreign keys that they leave out. */
import { letters } from "../diff/names";
import { sameSet } from "../model/names";
import type { ForeignKey, Table } from "../model/schema";
import type { Association, AssociationEnd } from "../orm/persistence";
import { labelOf, pluralLabelOf } from "./labels";
import type { Hop, Mapping, Relation, Sheet } from "./sheet";
import type { Sheets } from "./sheets";

interface Route extends Pick<Relation, "label" | "description" | "kind" | "variants"> {
  /** With names as they were written, and without a table that the database lacks. */
  hops: (Omit<Hop, "table"> & { table: Table | undefined })[];
  mapping?: Mapping;
}

const KINDS: Relation["kind"][] = ["reference", "link", "referrers"];

export function relationsOf(sheets: Sheets, sheet: Sheet, mapping: Mapping | undefined): Relation[] {
  const associations = mapping?.unit.persistence.associationsOf(mapping.entity) ?? [];
  const routes = [
    ...associations.flatMap((association) => declaredRoutes(sheets, mapping!, association)),
    ...keyRoutes(sheets, sheet.table),
  ];
  const found = new Map<string, Relation>();
  for (const route of routes.flatMap(withLinkTable)) {
    const hops = liveHops(sheets, sheet.table, route.hops);
    if (!hops) continue;
    const id = idOf(hops);
    if (found.has(id)) continue;
    if (!hops[0]!.from.every((name) => sheet.fields.some((field) => field.name === name))) continue;
    const { label, description, kind, variants, mapping: to } = route;
    const { table } = hops.at(-1)!;
    found.set(id, {
      id,
      label,
      description,
      kind,
      variants,
      hops,
      links: kind === "link" ? idOf(hops.slice(0, 1)) : undefined,
      targetTitle: (to ?? sheets.mappingOf(table))?.entity.name ?? table.name,
      target: () => sheets.of(table, to),
    });
  }
  return [...found.values()].sort((a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind));
}

function idOf(hops: Hop[]): string {
  const pairs = ({ from, to }: Hop): string[][] => from.map((name, at) => [name, to[at]!]).sort();
  return JSON.stringify(hops.map((hop) => [hop.table.schema, hop.table.name, pairs(hop)]));
}

function withLinkTable(route: Route): Route[] {
  const [first] = route.hops;
  if (route.kind !== "link" || !first?.table) return [route];
  return [route, { label: first.table.name, kind: "referrers", hops: [first], variants: route.variants }];
}

function liveHops({ live }: Sheets, start: Table, written: Route["hops"]): Hop[] | undefined {
  const hops: Hop[] = [];
  for (const { from, table, to } of written) {
    if (!table || table.unreadable) return undefined;
    const namesIn = (owner: Table, names: string[]): string[] =>
      names.flatMap((name) => live.column(owner, name)?.name ?? []);
    const hop = { from: namesIn(hops.at(-1)?.table ?? start, from), table, to: namesIn(table, to) };
    if (hop.from.length !== from.length || hop.to.length !== from.length) return undefined;
    hops.push(hop);
  }
  return hops;
}

function declaredRoutes(sheets: Sheets, { unit }: Mapping, { owner, target, link }: Association): Route[] {
  function route(near: AssociationEnd, far: AssociationEnd): Route {
    const mapping = { unit, entity: far.entity };
    const last = { table: sheets.tableOf(mapping), to: far.columns };
    const ends = link && [link.ownerColumns, link.targetColumns];
    const [toNear, toFar] = (near === owner ? ends : ends?.toReversed()) ?? [];
    const role = far.property?.path.at(-1) ?? "";
    const saysMore = ![near.entity.name, pluralLabelOf(near.entity.name)].map(letters).includes(letters(role));
    const implied = pluralLabelOf(far.entity.name) + (saysMore ? ` (as ${labelOf(role).toLowerCase()})` : "");
    return {
      label: near.property?.path.map(labelOf).join(" › ") ?? implied,
      description: near.property?.description,
      kind: link ? "link" : near === owner ? "reference" : "referrers",
      variants: near.variants,
      mapping,
      hops: link
        ? [
            { from: near.columns, table: sheets.live.table(link.table.name, link.table.schema), to: toNear! },
            { from: toFar!, ...last },
          ]
        : [{ from: near.columns, ...last }],
    };
  }
  return [...(owner.here ? [route(owner, target)] : []), ...(target.here ? [route(target, owner)] : [])];
}

function keyRoutes({ live }: Sheets, table: Table): Route[] {
  const targetOf = ({ target }: ForeignKey): Table | undefined => live.table(target.name, target.schema);
  const along = (key: ForeignKey): Route["hops"][0] => ({
    from: key.columns,
    table: targetOf(key),
    to: key.target.columns,
  });
  const outward = table.foreignKeys.map((key): Route => {
    return { label: key.columns.join(", "), kind: "reference", hops: [along(key)] };
  });
  const inward = live.schema.tables.flatMap((other) => {
    const keys = other.partitionOf ? [] : other.foreignKeys.filter((key) => targetOf(key) === table);
    return keys.flatMap((key): Route[] => {
      const back = { from: key.target.columns, table: other, to: key.columns };
      const onward = isLinkTable(other) ? other.foreignKeys.find((each) => each !== key) : undefined;
      const by = keys.length > 1 ? ` (${(onward ?? key).columns.join(", ")})` : "";
      if (!onward) return [{ label: other.name + by, kind: "referrers", hops: [back] }];
      return [{ label: `${onward.target.name}${by} via ${other.name}`, kind: "link", hops: [back, along(onward)] }];
    });
  });
  return [...outward, ...inward];
}

/** It has two foreign keys, and they are all that it holds or all that tells its rows apart. */
function isLinkTable({ foreignKeys, columns, primaryKey, uniques }: Table): boolean {
  const referring = foreignKeys.flatMap((key) => key.columns);
  const candidates = [columns.map(({ name }) => name), primaryKey?.columns ?? [], ...uniques.map((key) => key.columns)];
  const isWithin = (key: ForeignKey): boolean => sameSet(key.columns, referring);
  return foreignKeys.length === 2 && !foreignKeys.some(isWithin) && candidates.some((each) => sameSet(each, referring));
}
