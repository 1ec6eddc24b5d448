import type { ExternalRef } from "../../../model/facts";
import type { ClassContext } from "../../scaffolds/classes";
import { packageName } from "../read/decorators";
import type { SchemaContext } from "../schema/context";

export type ScaffoldContext = SchemaContext & ClassContext;

export function fromOrm(name: string): ExternalRef {
  return { module: packageName, name };
}
