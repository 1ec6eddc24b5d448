import type { UsageRule } from "../../rule";
import { isolationLevelIneffective } from "./isolation-level-ineffective";
import { lockPrecondition } from "./lock-precondition";
import { queryRunnerNotReleased } from "./query-runner-not-released";
import { transactionErrorSwallowed } from "./transaction-error-swallowed";
import { transactionNotEnded } from "./transaction-not-ended";
import { transactionOuterManager } from "./transaction-outer-manager";
import { transactionalNotInitialized } from "./transactional-not-initialized";
import { transactionalPropagationConflict } from "./transactional-propagation-conflict";
import { writeNotAwaited } from "./write-not-awaited";

export const transactionRules: UsageRule[] = [
  transactionOuterManager,
  queryRunnerNotReleased,
  transactionNotEnded,
  transactionErrorSwallowed,
  writeNotAwaited,
  lockPrecondition,
  transactionalNotInitialized,
  transactionalPropagationConflict,
  isolationLevelIneffective,
];
