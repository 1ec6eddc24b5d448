import { camelCase, plural, wordsOf } from "../../generate/words";
import type { TextEdit } from "../../model/change";
import { relationsOf, type Entity } from "../../model/entity";
import { sameRef } from "../../model/facts";
import { contains, type Span } from "../../model/span";
import type { UnitModel } from "../../orm/unit-model";
import { isOwner } from "../../orm/entities";
import { endOf, endsBack } from "../../rules/shared/relation-ends";
import { textEditsFor } from "../../source/edits";
import type { Sandbox } from "../trial";
import { extractions, freeName } from "./extract";

export interface Refactoring {
  title: string;
  kind: "extract" | "rewrite";
  edits: TextEdit[];
}

export function refactoringsAt(sandbox: Sandbox, selection: Span): Refactoring[] {
  for (const unit of sandbox.units) {
    const inFile = unit.entityRefs().filter(({ file }) => file === selection.file);
    const entity = inFile.map(unit.entity).find((each) => each && contains(each.at, selection));
    if (entity)
      return [
        ...inverseSides(entity, selection, unit, sandbox),
        ...extractions(entity, selection, unit.refactorer, sandbox),
      ];
  }
  return [];
}

/** Only for an owning side: any other is broken without its inverse, and has a finding with its own fixes. */
export function inverseSides(
  owner: Entity,
  selection: Span,
  unit: UnitModel,
  { textOf }: Pick<Sandbox, "textOf">,
): Refactoring[] {
  const relation = relationsOf(owner).find(({ member }) => contains(member.at, selection));
  if (!relation || relation.inverse || !isOwner(relation) || !sameRef(relation.declaredIn, owner.ref)) return [];
  const end = relation.decorator.name.startsWith("Tree") ? undefined : endOf(owner, relation, unit);
  if (!end || end.target.kind === "view" || end.target.at.file.includes("/node_modules/")) return [];
  if (endsBack(end, unit).some(({ names }) => names === relation.path)) return [];

  const { target } = end;
  const words = relation.cardinality === "one-to-one" ? wordsOf(owner.name) : plural(wordsOf(owner.name));
  const isTaken = (name: string): boolean => target.members.some((member) => member.name === name);
  const name = freeName(camelCase(isTaken(camelCase(words)) ? [...wordsOf(relation.name), ...words] : words), isTaken);
  const edits = textEditsFor(unit.refactorer.addInverseSide({ of: relation, owner, target, name }) ?? [], textOf);
  return edits.length > 0 ? [{ title: `Add the inverse side ${target.name}.${name}`, kind: "rewrite", edits }] : [];
}
