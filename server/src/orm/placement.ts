import type { Constraint, Embedding, Gap, Property } from "../model/entity";

/** Where a property stands in its entity. */
export type Placement = Pick<Property, "name" | "path" | "embeddedIn" | "declaredIn" | "member" | "doubt">;

export function pathWithin(embeddedIn: Embedding[], name: string): string {
  return [...embeddedIn.map((embedding) => embedding.name), name].join(".");
}

export interface Mapping {
  properties: Property[];
  constraints: Constraint[];
  gaps: Gap[];
}

export const deepestEmbedding = 8;
