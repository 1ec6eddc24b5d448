import type { UsageRule } from "../../rule";
import { findUnknownProperty } from "./find-unknown-property";
import { qbInterpolatedValue } from "./qb-interpolated-value";
import { qbPropertyNotSubstituted } from "./qb-property-not-substituted";
import { qbUnknownAliasOrRelation } from "./qb-unknown-alias-or-relation";
import { qbUnknownProperty } from "./qb-unknown-property";
import { unpopulatedRelationRead } from "./unpopulated-relation-read";
import { unregisteredQueries } from "./unregistered-queries";
import { whereUndefined } from "./where-undefined";

export const mikroOrmReadingRules: UsageRule[] = [
  findUnknownProperty,
  whereUndefined,
  unpopulatedRelationRead,
  qbUnknownProperty,
  qbUnknownAliasOrRelation,
  qbPropertyNotSubstituted,
  qbInterpolatedValue,
  unregisteredQueries,
];
