import type { Rule } from "../../rule";
import { constructorReadsParameter } from "./constructor-reads-parameter";
import { discriminatorInvalid } from "./discriminator-invalid";
import { duplicateColumnName } from "./duplicate-column-name";
import { duplicateTableName } from "./duplicate-table-name";
import { foreignKeyUnresolved } from "./foreign-key-unresolved";
import { identifierTooLong } from "./identifier-too-long";
import { joinTableIsAlsoEntity } from "./join-table-is-also-entity";
import { multipleAutoIncrement } from "./multiple-auto-increment";
import { primaryKeyNamesDiffer } from "./primary-key-names-differ";
import { referentialActionNotSupported } from "./referential-action-not-supported";
import { relationIdNotARelation } from "./relation-id-not-a-relation";
import { relationImportCycle } from "./relation-import-cycle";
import { removedInV1 } from "./removed-in-v1";
import { requiredRelationCycle } from "./required-relation-cycle";
import { synchronizeEnabled } from "./synchronize-enabled";

export const entityRules: Rule[] = [
  relationImportCycle,
  requiredRelationCycle,
  constructorReadsParameter,
  discriminatorInvalid,
  duplicateTableName,
  duplicateColumnName,
  joinTableIsAlsoEntity,
  identifierTooLong,
  primaryKeyNamesDiffer,
  multipleAutoIncrement,
  referentialActionNotSupported,
  relationIdNotARelation,
  foreignKeyUnresolved,
  removedInV1,
  synchronizeEnabled,
];
