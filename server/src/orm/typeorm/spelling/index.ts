import type { UnitInfo } from "../../../model/unit";
import type { Spelling } from "../../spelling";
import { columnTypeChoices } from "./column-types";
import { removeConstraint, setConstraintProperty } from "./constraints";
import { addGeneratedKey, makeEntity, makePrimary } from "./keys";
import { nameLinkColumns, renameColumn, renameLinkTable, renameTable } from "./names";
import { addInverse, makeOwner, setInverse, setTargetName } from "./relations";

export function createSpelling(info: () => UnitInfo): Spelling {
  return {
    addGeneratedKey,
    makePrimary,
    makeEntity,
    columnTypeChoices,
    setInverse,
    addInverse: (inverse) => addInverse(inverse, info()),
    makeOwner,
    setTargetName,
    setConstraintProperty,
    removeConstraint,
    renameTable,
    renameLinkTable,
    nameLinkColumns,
    renameColumn,
  };
}
