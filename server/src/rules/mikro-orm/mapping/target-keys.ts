/** The relations that refer to a property other than the key, as version 7 allows. */
import type { Entity, Property } from "../../../model/entity";
import { ifKnown } from "../../../model/unknown";
import { textOption } from "../../../model/values";
import { mayHide, withChildren } from "../../../orm/entities";
import { contextOf } from "../../../orm/mikro-orm/unit";
import type { UnitModel } from "../../../orm/unit-model";
import { endsOf, type End } from "../../shared/relation-ends";
import { isTable } from "./questions";

export interface TargetKey extends End {
  key: string;
  referenced?: Property;
}

export function targetKeysOf(owner: Entity, unit: UnitModel): TargetKey[] {
  return (contextOf(unit).isV7 && isTable(owner) ? endsOf(owner, unit) : []).flatMap((end) => {
    const key = ifKnown(textOption(end.relation.options, "targetKey"));
    if (key === undefined || !end.relation.join || mayHide(end.target, key)) return [];
    const properties = withChildren(end.target, unit).flatMap((holder) => holder.properties);
    if (properties.some(({ name, embeddedIn }) => embeddedIn.length > 0 && key.endsWith(`_${name}`))) return [];
    return [{ key, referenced: properties.find(({ path }) => path === key), ...end }];
  });
}
