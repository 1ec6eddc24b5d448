import type { Spelling } from "../../spelling";
import type { SchemaContext } from "../schema/context";
import { columnTypeChoices } from "./column-types";
import { removeConstraint, setConstraintProperty } from "./constraints";
import { addGeneratedKey, makeEntity, makePrimary } from "./keys";
import { addInverse, makeOwner, setInverse, setTargetName } from "./relations";

export function createSpelling(context: () => SchemaContext): Spelling {
  return {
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
    // UNFINISHED: these four come from ./names.
    renameTable: () => undefined,
    renameLinkTable: () => undefined,
    nameLinkColumns: () => undefined,
    renameColumn: () => undefined,
  };
}
