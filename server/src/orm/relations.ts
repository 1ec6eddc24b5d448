/** What the ORMs spell alike in a relation. */
import type { Expression } from "../model/change";
import type { Cardinality, Entity } from "../model/entity";
import type { DeclarationRef } from "../model/facts";
import { lowerFirst } from "./code-names";

export const relationDecorators = {
  "one-to-one": "OneToOne",
  "one-to-many": "OneToMany",
  "many-to-one": "ManyToOne",
  "many-to-many": "ManyToMany",
} as const;

export const opposite: Record<Cardinality, Cardinality> = {
  "one-to-one": "one-to-one",
  "one-to-many": "many-to-one",
  "many-to-one": "one-to-many",
  "many-to-many": "many-to-many",
};

export function selector({ name }: Pick<Entity, "name">, path: string, type?: DeclarationRef): Expression {
  return { kind: "selector", parameter: lowerFirst(name), type, path: path.split(".") };
}
