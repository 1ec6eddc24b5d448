import type { UsageRule } from "../../rule";
import { criteriaMissing } from "./criteria-missing";
import { findUnknownProperty } from "./find-unknown-property";
import { removedApis } from "./removed-apis";
import { softDeleteWithoutColumn } from "./soft-delete-without-column";
import { unregisteredQueries } from "./unregistered-queries";
import { updateWithToMany } from "./update-with-to-many";
import { whereNull } from "./where-null";
import { whereUndefined } from "./where-undefined";

export const findingRules: UsageRule[] = [
  findUnknownProperty,
  whereNull,
  whereUndefined,
  updateWithToMany,
  criteriaMissing,
  softDeleteWithoutColumn,
  removedApis,
  unregisteredQueries,
];
