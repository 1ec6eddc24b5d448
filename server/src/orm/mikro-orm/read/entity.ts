import type { Entity } from "../../../model/entity";
import type { DeclarationRef } from "../../../model/facts";
import { flagOption, present, writtenText } from "../../../model/values";
import type { Source } from "../../../source/source";
import { lineageOf } from "../../lineage";
import { packageWord } from "../packages";
import { findDecorator, optionsOf, optionsOn, ownDecorators } from "./decorators";
import { readMapping } from "./members";
import { anyOption, hasTablePerType, sharesTable } from "./options";

/** Undefined for a class that is no entity, as an abstract base is none unless it heads an inheritance tree. */
export function readEntity(source: Source, ref: DeclarationRef): Entity | undefined {
  const fact = source.classFact(ref);
  const decorator = fact && findDecorator(fact, "Entity");
  if (!fact || !decorator) return undefined;
  const options = optionsOf(decorator);
  const lineage = lineageOf(source, fact, packageWord);
  const inherited = lineage.classes.slice(1).flatMap((base) => optionsOn(base, "Entity") ?? []);
  const hasTable = sharesTable(options) || [options, ...inherited].some(hasTablePerType);
  if (flagOption(options, "abstract") === true && !hasTable) return undefined;
  const members = lineage.classes.toReversed().flatMap((each) => each.members);
  // A fault before the class's name may have cut the decorator's arguments short.
  const isCut = fact.broken && fact.broken.at.start <= fact.nameAt.start && fact.broken.at.start >= decorator.at.start;
  return {
    ref,
    ...readMapping(source, lineage),
    name: fact.name,
    kind: inherited.some(sharesTable) ? "child" : present(options.entries.get("expression")) ? "view" : "table",
    at: fact.at,
    nameAt: fact.nameAt,
    decorator,
    options,
    tableName: isCut
      ? { value: fact.broken!, at: decorator.nameAt }
      : writtenText(anyOption(options, "tableName", "collection"), decorator),
    ancestors: lineage.classes.slice(1).map((base) => base.ref),
    members: [...new Map(members.map((member) => [member.name, member])).values()],
    classDecorators: lineage.classes.flatMap(ownDecorators).filter((other) => other !== decorator),
  };
}

/** One whose `expression` is run by each query, so that nothing in the database stands for it. */
export function isVirtual({ kind, options }: Entity): boolean {
  const view = present(options.entries.get("view"));
  return kind === "view" && (!view || (view.kind === "literal" && !view.value));
}
