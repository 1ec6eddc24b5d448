import type { Rule } from "../../rule";
import { cascadeWithoutDeleteRule } from "./cascade-without-delete-rule";
import { columnNullabilityMismatch } from "./column-nullability-mismatch";
import { columnOnRelation } from "./column-on-relation";
import { compositeJoinIncomplete } from "./composite-join-incomplete";
import { compositeRelationNotPersisted } from "./composite-relation-not-persisted";
import { defaultEvaluatedOnce } from "./default-evaluated-once";
import { defaultSqlAsString } from "./default-sql-as-string";
import { duplicateColumnName } from "./duplicate-column-name";
import { duplicateTableName } from "./duplicate-table-name";
import { entityNotRegistered } from "./entity-not-registered";
import { identifierTooLong } from "./identifier-too-long";
import { indexUnknownProperty } from "./index-unknown-property";
import { inheritanceStrategiesMixed } from "./inheritance-strategies-mixed";
import { inverseSidePrimary } from "./inverse-side-primary";
import { mappedByInvalid } from "./mapped-by-invalid";
import { missingPrimaryKey } from "./missing-primary-key";
import { ownershipConflict } from "./ownership-conflict";
import { pivotEntityShared } from "./pivot-entity-shared";
import { propertyTypeNotInferable } from "./property-type-not-inferable";
import { referencedColumnNotProperty } from "./referenced-column-not-property";
import { referencedColumnNotUnique } from "./referenced-column-not-unique";
import { relationImportCycle } from "./relation-import-cycle";
import { relationNullabilityMismatch } from "./relation-nullability-mismatch";
import { relationTargetAbstract } from "./relation-target-abstract";
import { relationTypeMismatch } from "./relation-type-mismatch";
import { removedInV7 } from "./removed-in-v7";
import { setNullOnRequired } from "./set-null-on-required";
import { versionPropertyInvalid } from "./version-property-invalid";
import { viewExpressionMissing } from "./view-expression-missing";
import { virtualEntityInvalid } from "./virtual-entity-invalid";

export const mikroOrmMappingRules: Rule[] = [
  cascadeWithoutDeleteRule,
  columnNullabilityMismatch,
  columnOnRelation,
  compositeJoinIncomplete,
  compositeRelationNotPersisted,
  defaultEvaluatedOnce,
  defaultSqlAsString,
  duplicateColumnName,
  duplicateTableName,
  entityNotRegistered,
  identifierTooLong,
  indexUnknownProperty,
  inheritanceStrategiesMixed,
  inverseSidePrimary,
  mappedByInvalid,
  missingPrimaryKey,
  ownershipConflict,
  pivotEntityShared,
  propertyTypeNotInferable,
  referencedColumnNotProperty,
  referencedColumnNotUnique,
  relationImportCycle,
  relationNullabilityMismatch,
  relationTargetAbstract,
  relationTypeMismatch,
  removedInV7,
  setNullOnRequired,
  versionPropertyInvalid,
  viewExpressionMissing,
  virtualEntityInvalid,
];
