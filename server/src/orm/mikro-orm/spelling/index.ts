import type { Spelling } from "../../spelling";
import type { SchemaContext } from "../schema/context";
import { columnTypeChoices } from "./column-types";
import { removeConstraint, setConstraintProperty } from "./constraints";
import { addGeneratedKey, makeEntity, makePrimary } from "./keys";
import { addMembers } from "./members";
import { nameLinkColumns, renameColumn, renameLinkTable, renameTable } from "./names";
import { addInverse, makeOwner, setInverse, setTargetName } from "./relations";

export function createSpelling(context: () => SchemaContext): Spelling {
  return {
    addMembers: (entity, members) => addMembers(context(), entity, members),
    addGeneratedKey: (entity) => addGeneratedKey(context(), entity),
    makePrimary: (column) => makePrimary(context(), column),
    makeEntity: (target, bases) => makeEntity(context(), target, bases),
    columnTypeChoices,
    setInverse,
    addInverse: (inverse) => addInverse(context(), inverse),
    makeOwner,
    setTargetName,
    setConstraintProperty,
    removeConstraint,
    renameTable,
    renameLinkTable: (_owner, _ownerTable, relation, name, columns) => renameLinkTable(relation, name, columns),
    nameLinkColumns,
    renameColumn: (property, join, name) => renameColumn(context(), property, join, name),
  };
}
