import type { Entity } from "../../../model/entity";
import type { DeclarationRef } from "../../../model/facts";
import { asOptions, option, writtenText } from "../../../model/values";
import type { Source } from "../../../source/source";
import { entityKinds, firstAndOptions, ownDecorators, packageName } from "./decorators";
import { lineageOf } from "../../lineage";
import { readMapping } from "./members";

/** Undefined for a class that is no entity. */
export function readEntity(source: Source, ref: DeclarationRef): Entity | undefined {
  const fact = source.classFact(ref);
  const decorator = fact && ownDecorators(fact).find(({ name }) => entityKinds.has(name));
  if (!fact || !decorator) return undefined;
  const kind = entityKinds.get(decorator.name)!;
  const split = kind === "child" ? {} : firstAndOptions(decorator.args);
  const options = asOptions(split.options, decorator.nameAt);
  const lineage = lineageOf(source, fact, packageName);
  const members = lineage.classes.toReversed().flatMap((each) => each.members);
  return {
    ref,
    ...readMapping(source, lineage),
    name: fact.name,
    kind,
    at: fact.at,
    nameAt: fact.nameAt,
    decorator,
    options,
    // A fault before the class's name may have cut the decorator's arguments short.
    tableName:
      fact.broken && fact.broken.at.start <= fact.nameAt.start && fact.broken.at.start >= decorator.at.start
        ? { value: fact.broken, at: decorator.nameAt }
        : writtenText(split.first ?? option(options, "name"), decorator),
    ancestors: lineage.classes.slice(1).map((base) => base.ref),
    members: [...new Map(members.map((member) => [member.name, member])).values()],
    classDecorators: lineage.classes.flatMap(ownDecorators).filter((other) => other !== decorator),
  };
}
