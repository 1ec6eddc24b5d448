import type { NewDecorator, NewMember, SourceChange } from "../../../model/change";
import { refOf, type NewClass } from "../../../model/scaffold";
import type { Destination } from "../../scaffolder";
import { ormBase } from "../../scaffolds/classes";
import { asRelation, classLines, isKeyedByLinks } from "../../scaffolds/new-class";
import { entityAt } from "../../scaffolds/context";
import { fromOrm, type ScaffoldContext } from "./context";
import { keyMember } from "./keys";
import { linkKey } from "./link-keys";
import { newFile } from "../../scaffolds/new-file";
import { columnTypeOf, propertyMember } from "./property-types";
import { byName, inverseSide, ownSide } from "./relations";

function classDecorators(wanted: NewClass, context: ScaffoldContext): NewDecorator[] {
  const { kind, name, table, links } = wanted;
  if (kind === "embeddable" || kind === "base-class") return [];
  const isDefault = table === undefined || table === context.naming("tableName", name, undefined);
  const entity = { ...fromOrm("Entity"), args: isDefault ? [] : [table] };
  if (kind === "entity" || isKeyedByLinks(wanted, context)) return [entity];
  return [entity, { ...fromOrm("Unique"), args: [{ kind: "array", items: links.map((link) => link.name) }] }];
}

function linkMembers(wanted: NewClass, context: ScaffoldContext): { keys: NewMember[]; relations: NewMember[] } {
  const links = wanted.links.map((link) => {
    const target = entityAt(context, refOf(link.target!));
    const relation = ownSide(asRelation(link), target.ref, context, { onDelete: "CASCADE" });
    if (!isKeyedByLinks(wanted, context)) return { relation, members: [] };
    const { members, join } = linkKey(link.name, target, context);
    return { members, relation: { ...relation, decorators: [...relation.decorators, ...join] } };
  });
  return { keys: links.flatMap(({ members }) => members), relations: links.map(({ relation }) => relation) };
}

/** The files that load with its base class and embeddables. An import of it from one of them could come too early. */
function prerequisites({ base, properties }: NewClass, context: ScaffoldContext): string[] {
  const embedded = properties.filter((property) => !columnTypeOf(property, context)).map(({ type }) => type);
  const classes = base === undefined || base === ormBase ? embedded : [base, ...embedded];
  return classes.flatMap((id) => context.source.loadedWith(refOf(id).file));
}

export function newClass(
  wanted: NewClass,
  destination: Destination,
  context: ScaffoldContext,
): { text: string; changes: SourceChange[] } {
  const { name, key, base, properties, relations } = wanted;
  const self = { file: destination.file, name };
  const links = linkMembers(wanted, context);
  const members = [
    ...(key === undefined ? links.keys : [keyMember(key, context)]),
    ...links.relations,
    ...properties.map((property) => propertyMember(property, context)),
    ...relations.map((each) => ownSide(each, each.target === undefined ? self : refOf(each.target), context)),
  ];
  const changes: SourceChange[] = [];
  const loadedFirst = prerequisites(wanted, context);
  for (const relation of [...wanted.links.map(asRelation), ...relations]) {
    if (relation.inverse === undefined) continue;
    const member = inverseSide(relation, self, context);
    const target = relation.target === undefined ? undefined : entityAt(context, refOf(relation.target));
    if (!target) {
      members.push(member);
      continue;
    }
    const safe = loadedFirst.includes(target.ref.file) ? byName(member, name, relation.name) : member;
    changes.push({ kind: "add-member", on: target.nameAt, place: "last", member: safe });
  }

  const file = newFile(destination, [name]);
  const parent = base === undefined ? undefined : base === ormBase ? fromOrm("BaseEntity") : refOf(base);
  const lines = classLines(file, wanted, { base: parent, decorators: classDecorators(wanted, context), members });
  return { text: file.finish(lines), changes };
}
