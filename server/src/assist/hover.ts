import { liveTableOf } from "../diff/differences";
import { gapAt } from "../model/entity";
import type { MemberFact } from "../model/facts";
import type { Hover } from "../model/information";
import { contains, type Span } from "../model/span";
import { ifKnown, isUnknown } from "../model/unknown";
import { unknownsIn } from "../model/unknowns-in";
import { describeProperty, unknownLine } from "./hover-property";
import { qualifiedName, type Subject } from "./mapped";
import { bullets, code, paragraphs, prose } from "./markdown";
import { membersOnPath } from "./navigation/places";
import { syncStateOf } from "./sync-state";

/** A base class may have a thousand heirs. */
const mostEntities = 3;

interface Section {
  at: Span;
  write(): string;
}

export function hoverAt(cursor: Span, subjects: Subject[]): Hover | undefined {
  const sections = subjects.flatMap((subject) => sectionAt(cursor, subject) ?? []);
  if (!sections[0]) return undefined;
  const texts = new Set(sections.slice(0, mostEntities).map(({ write }) => write()));
  const more = sections.length - mostEntities;
  if (more > 0) texts.add(`And in ${more} more ${more === 1 ? "entity" : "entities"}.`);
  return { at: sections[0].at, markdown: [...texts].join("\n\n---\n\n") };
}

function sectionAt(cursor: Span, subject: Subject): Section | undefined {
  const { entity } = subject;
  const name = [entity.nameAt, entity.decorator.nameAt].find((at) => contains(at, cursor));
  if (name) return { at: name, write: () => describeEntity(subject) };

  const isHere = ({ nameAt }: MemberFact): boolean => contains(nameAt, cursor);
  // A property that is declared again keeps its base class's mapping.
  const own = entity.members.find(isHere);
  const properties = entity.properties.filter(
    (property) => membersOnPath(property).some(isHere) || membersOnPath(property)[0]!.name === own?.name,
  );
  const at = (own ?? properties.flatMap(membersOnPath).find(isHere))?.nameAt;
  if (!at) return undefined;
  if (properties.length > 0)
    return { at, write: () => paragraphs(properties.map((property) => describeProperty(property, subject))) };
  const gap = entity.gaps.some(({ path }) => path === own?.name) ? gapAt(entity, own!.name) : undefined;
  return gap && { at, write: () => unknownLine("Whether it is mapped", gap) };
}

function describeEntity(subject: Subject): string {
  const { entity, unit, database } = subject;
  const root = unit.rootOf(entity);
  const [table, ...others] = unit.tablesOf(root);
  if (!table && entity.kind === "view")
    return "**Virtual entity**: each query runs its expression, and no table stores it.";
  if (!table) return `${code(entity.name)} has no table, since no base class in sight has one to share.`;
  const name = qualifiedName(table);
  const live = database && liveTableOf(table, database);
  const key = table.columns.filter(
    (it) => !isUnknown(it.name) && ifKnown(table.primaryKey?.columns)?.includes(it.name),
  );
  const links = others.flatMap((other) => qualifiedName(other) ?? []);
  const sync = syncStateOf(subject, code).text;
  const named = [table.name, table.schema].filter(isUnknown);
  const reasons = new Set([table, ...others].flatMap(unknownsIn).map(({ reason }) => reason));
  for (const { reason } of named) reasons.delete(reason);
  return paragraphs([
    `**${table.kind === "view" ? "View" : "Table"}** ${name === undefined ? "of unknown name" : code(name)}` +
      (root === entity ? "" : `, shared with ${code(root.name)}`),
    bullets([
      `${table.columns.length} ${table.columns.length === 1 ? "column" : "columns"}` +
        (key.length > 0 ? `, primary key ${key.map((column) => code(column.name as string)).join(", ")}` : ""),
      links.length > 0 && `Also owns ${links.map(code).join(", ")}`,
      sync[0]!.toUpperCase() + sync.slice(1),
      live?.comment && `Comment in the database: ${code(live.comment)}`,
      live?.unreadable && `The database cannot describe it: ${code(live.unreadable)}`,
      isUnknown(table.name) && unknownLine("The name", table.name),
      isUnknown(table.schema) && unknownLine("The schema", table.schema),
      entity.decorator.condition && unknownLine("Whether it is an entity", entity.decorator.condition),
      ...[...reasons].map((reason) => `Partly unknown, because ${prose(reason)}`),
    ]),
  ]);
}
