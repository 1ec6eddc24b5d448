import type { Rule } from "../../rule";
import { cascadeRemoveBothSides } from "./cascade-remove-both-sides";
import { columnOnRelation } from "./column-on-relation";
import { compositeJoinIncomplete } from "./composite-join-incomplete";
import { eagerBothSides } from "./eager-both-sides";
import { foreignKeyColumnNotLinked } from "./foreign-key-column-not-linked";
import { joinDecoratorMisplaced } from "./join-decorator-misplaced";
import { lazyRelationType } from "./lazy-relation-type";
import { orphanActionOnWrongSide } from "./orphan-action-on-wrong-side";
import { ownerOnBothSides } from "./owner-on-both-sides";
import { referencedColumnNotProperty } from "./referenced-column-not-property";
import { referencedColumnNotUnique } from "./referenced-column-not-unique";
import { referentialOptionOnInverse } from "./referential-option-on-inverse";
import { relationNullabilityMismatch } from "./relation-nullability-mismatch";
import { relationTypeMismatch } from "./relation-type-mismatch";
import { setNullOnRequired } from "./set-null-on-required";
import { toManyInitializer } from "./to-many-initializer";

export const relationRules: Rule[] = [
  cascadeRemoveBothSides,
  columnOnRelation,
  compositeJoinIncomplete,
  eagerBothSides,
  foreignKeyColumnNotLinked,
  joinDecoratorMisplaced,
  lazyRelationType,
  orphanActionOnWrongSide,
  ownerOnBothSides,
  referencedColumnNotProperty,
  referencedColumnNotUnique,
  referentialOptionOnInverse,
  relationNullabilityMismatch,
  relationTypeMismatch,
  setNullOnRequired,
  toManyInitializer,
];
