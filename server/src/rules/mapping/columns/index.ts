import type { Rule } from "../../rule";
import { columnNullabilityMismatch } from "./column-nullability-mismatch";
import { columnTypeMismatch } from "./column-type-mismatch";
import { columnTypeNotSupported } from "./column-type-not-supported";
import { columnTypeUndefined } from "./column-type-undefined";
import { computedColumnNotStored } from "./computed-column-not-stored";
import { defaultEvaluatedOnce } from "./default-evaluated-once";
import { defaultNeverSettles } from "./default-never-settles";
import { defaultSqlAsString } from "./default-sql-as-string";
import { enumNameEqualsDefault } from "./enum-name-equals-default";
import { enumNameShared } from "./enum-name-shared";
import { enumValuesMissing } from "./enum-values-missing";
import { lengthNotSupported } from "./length-not-supported";
import { numericReadAsString } from "./numeric-read-as-string";
import { primaryColumnNullable } from "./primary-column-nullable";
import { scaleWithoutPrecision } from "./scale-without-precision";

export const columnRules: Rule[] = [
  columnTypeUndefined,
  columnTypeNotSupported,
  lengthNotSupported,
  enumValuesMissing,
  primaryColumnNullable,
  computedColumnNotStored,
  columnNullabilityMismatch,
  columnTypeMismatch,
  numericReadAsString,
  scaleWithoutPrecision,
  defaultSqlAsString,
  defaultEvaluatedOnce,
  defaultNeverSettles,
  enumNameEqualsDefault,
  enumNameShared,
];
