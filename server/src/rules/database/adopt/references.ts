/** Where a live foreign key leads in the code. */
import { typeAspects } from "../../../diff/columns";
import { resolveKey, type Reference } from "../../../generate/keys";
import { relationsOf, type Entity } from "../../../model/entity";
import { refKey } from "../../../model/facts";
import { sameSet } from "../../../model/names";
import type { ForeignKey } from "../../../model/schema";
import { flagOption } from "../../../model/values";
import type { LiveReference } from "../../../orm/adopter";
import { hasJoinColumns, targetEntity } from "../../../orm/entities";
import { mappingOf, type Scope } from "./scope";

export interface MappedReference extends LiveReference {
  resolved: Reference;
}

/** Undefined unless the key refers to columns that an entity maps with properties of their own. */
export function referenceOf({ database, live, mappingsOf }: Scope, key: ForeignKey): MappedReference | undefined {
  const to = database.table(key.target.name, key.target.schema);
  const resolved = resolveKey(key, live, to, (name, of) => database.dialect.foldName(name, of, database.schema));
  const implied = to && mappingsOf(to).find(({ origin }) => origin?.role === "entity");
  if (typeof resolved === "string" || !to || !implied) return undefined;

  const target = implied.origin!.entity;
  const side = { implied, live: to, database };
  const referenced: string[] = [];
  const aspects: string[] = [];
  for (const { column, referenced: other } of resolved.pairs) {
    const mapping = mappingOf(side, other.name);
    const property = mapping?.origin?.property;
    if (property?.kind !== "column" || property.embeddedIn.length > 0) return undefined;
    referenced.push(property.name);
    aspects.push(...typeAspects(mapping!, column, database));
    const taken = ["comment", "charset", "collation"] as const;
    aspects.push(...taken.filter((option) => mapping![option] !== column[option]));
  }
  const primary = target.properties.filter((each) => each.kind === "column" && each.primary !== false);
  const toPrimaryKey = sameSet(
    referenced,
    primary.map(({ path }) => path),
  );
  const unlike = aspects.includes("type") ? "type" : aspects.length > 0 ? "size" : undefined;
  return { key, target, referenced, toPrimaryKey, resolved, unlike };
}

/** Whether a required relation to `target` would close a cycle of them, on which the ORM does not start. */
export function closesCycle({ unit, entity, adopter }: Scope, target: Entity): boolean {
  if (!adopter.refusesRequiredCycles) return false;
  const reached = new Map([[refKey(target.ref), target]]);
  for (const each of reached.values()) {
    if (refKey(unit.rootOf(each).ref) === refKey(entity.ref)) return true;
    for (const relation of relationsOf(each).filter(hasJoinColumns)) {
      const next = flagOption(relation.options, "nullable", true) === true ? undefined : targetEntity(relation, unit);
      if (next && !reached.has(refKey(next.ref))) reached.set(refKey(next.ref), next);
    }
  }
  return false;
}
