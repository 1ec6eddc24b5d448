import type { Entity, Written } from "../../../model/entity";
import type { DeclarationRef } from "../../../model/facts";
import type { Maybe } from "../../../model/unknown";
import type { Driver, DriverContext } from "../drivers/driver";
import type { Naming } from "../naming/naming";

/** What building a table needs to know of its unit. */
export interface SchemaContext extends DriverContext {
  driver: Driver;
  naming: Naming;
  /** Unknown also when the target is plainly wrong, since nothing follows from it then. */
  resolve(target: Written<DeclarationRef | string>): Maybe<Entity>;
  rootOf(entity: Entity): Entity;
  /** The child entities that share a root's table. */
  childrenOf(root: Entity): Entity[];
}
