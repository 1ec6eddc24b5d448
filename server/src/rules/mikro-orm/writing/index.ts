import type { UsageRule } from "../../rule";
import { collectionRemoveNeedsOrphanRemoval } from "./collection-remove-needs-orphan-removal";
import { flushInHook } from "./flush-in-hook";
import { globalEntityManager } from "./global-entity-manager";
import { inverseSideOnlyChange } from "./inverse-side-only-change";
import { isolationLevelIneffective } from "./isolation-level-ineffective";
import { lockPrecondition } from "./lock-precondition";
import { persistWithoutFlush } from "./persist-without-flush";
import { removedApis } from "./removed-apis";
import { transactionOuterManager } from "./transaction-outer-manager";
import { transactionalMethodInvalid } from "./transactional-method-invalid";
import { transactionalPropagationConflict } from "./transactional-propagation-conflict";
import { writeNotAwaited } from "./write-not-awaited";

export const mikroOrmWritingRules: UsageRule[] = [
  persistWithoutFlush,
  writeNotAwaited,
  globalEntityManager,
  collectionRemoveNeedsOrphanRemoval,
  inverseSideOnlyChange,
  flushInHook,
  transactionOuterManager,
  transactionalMethodInvalid,
  transactionalPropagationConflict,
  isolationLevelIneffective,
  lockPrecondition,
  removedApis,
];
