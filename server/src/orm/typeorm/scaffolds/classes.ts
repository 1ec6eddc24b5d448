import { refKey } from "../../../model/facts";
import type { BaseClass, PropertyType } from "../../../model/scaffold";
import type { Source } from "../../../source/source";
import { choiceOf, extendedKeys, hasKey, ormBase, type ClassContext, type MappedClass } from "../../scaffolds/classes";
import { activeRecordMembers } from "../print/limits";
import { packageName } from "../read/decorators";
import { readMapping } from "../read/members";
import type { ScaffoldContext } from "./context";

export const activeRecord: BaseClass = {
  id: ormBase,
  label: "BaseEntity",
  description: "TypeORM's Active Record methods",
  hasKey: false,
};

export function classesOf(source: Source): ClassContext["classes"] {
  return {
    ormName: packageName,
    baseMembers: activeRecordMembers,
    propertiesOf: (lineage) => readMapping(source, lineage).properties,
  };
}

export function embeddables(classes: MappedClass[], context: ScaffoldContext): PropertyType[] {
  const extended = extendedKeys(context);
  return classes
    .filter((each) => !each.fact.abstract && !hasKey(each) && !extended.has(refKey(each.fact.ref)))
    .map((each) => ({ ...choiceOf(each), group: "embeddable", takes: [] }));
}
