import type { UnitModel } from "../../unit-model";
import type { SchemaContext } from "../schema/context";

export interface PersistenceContext extends SchemaContext {
  unit: UnitModel;
}
