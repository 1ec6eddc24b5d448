import type { UsageRule } from "../../rule";
import { inverseSideOnlyChange } from "./inverse-side-only-change";
import { listenerSkippedPlainObject } from "./listener-skipped-plain-object";
import { relationSavedWithoutCascade } from "./relation-saved-without-cascade";
import { saveWithoutTarget } from "./save-without-target";
import { toManyAssignmentDropsRows } from "./to-many-assignment-drops-rows";

export const savingRules: UsageRule[] = [
  relationSavedWithoutCascade,
  inverseSideOnlyChange,
  listenerSkippedPlainObject,
  toManyAssignmentDropsRows,
  saveWithoutTarget,
];
