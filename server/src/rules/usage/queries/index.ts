import type { UsageRule } from "../../rule";
import { limitWithToManyJoin } from "./limit-with-to-many-join";
import { qbInterpolatedValue } from "./qb-interpolated-value";
import { qbListParameter } from "./qb-list-parameter";
import { qbOrderByColumnName } from "./qb-order-by-column-name";
import { qbParameterMissing } from "./qb-parameter-missing";
import { qbParameterReused } from "./qb-parameter-reused";
import { qbPropertyNotSubstituted } from "./qb-property-not-substituted";
import { qbUnknownAliasOrRelation } from "./qb-unknown-alias-or-relation";
import { qbUnknownProperty } from "./qb-unknown-property";
import { qbWhereOverwrites } from "./qb-where-overwrites";

export const queryRules: UsageRule[] = [
  qbUnknownProperty,
  qbUnknownAliasOrRelation,
  qbPropertyNotSubstituted,
  qbParameterMissing,
  qbParameterReused,
  qbListParameter,
  qbInterpolatedValue,
  qbWhereOverwrites,
  qbOrderByColumnName,
  limitWithToManyJoin,
];
