/** What is asked of the scaffolds, in no ORM's terms. A class of the project is named by its `refKey`. */
import type { TextEdit } from "./change";
import type { Cardinality } from "./entity";
import type { DeclarationRef } from "./facts";

export interface NewClass {
  /** An association is an entity whose rows each link one row of every one of its `links`. */
  kind: "entity" | "association" | "embeddable" | "base-class";
  name: string;
  /** As it is written in code. By default the naming strategy decides. */
  table?: string;
  /** The `id` of a key strategy. An association without any key is keyed by its links. */
  key?: string;
  /** The `id` of a base class. */
  base?: string;
  links: NewLink[];
  properties: NewProperty[];
  relations: NewRelation[];
}

export interface NewProperty {
  name: string;
  /** The `id` of a property type. */
  type: string;
  nullable?: boolean;
  unique?: boolean;
  length?: number;
  precision?: number;
  scale?: number;
  values?: string[];
}

export interface NewLink {
  name: string;
  /** Without it, the new class itself. */
  target?: string;
  /** The property that the target gets. Without it the relation is one-way. */
  inverse?: string;
}

export interface NewRelation extends NewLink {
  cardinality: Cardinality;
  /** Of a relation to one. */
  nullable?: boolean;
}

export interface Choice {
  id: string;
  label: string;
  description: string;
}

export interface PropertyType extends Choice {
  /** An `automatic` value is kept by the ORM. */
  group: "column" | "automatic" | "embeddable";
  /** What more there is to say of it. */
  takes: ("length" | "precision" | "values" | "nullable" | "unique")[];
  /** The usual name of such a property. */
  name?: string;
}

export interface BaseClass extends Choice {
  hasKey: boolean;
}

export interface ClassChoices {
  keys: Choice[];
  types: PropertyType[];
  bases: BaseClass[];
}

export interface ScaffoldPlan {
  /** None of them exists. */
  created: { path: string; text: string }[];
  edits: TextEdit[];
  /** Sentences about what is left to the user. */
  notes: string[];
}

/** How one test runner is spoken to. */
export interface TestRunner {
  /** Where `describe`, `it` and the hooks come from. */
  module: string;
  before: string;
  after: string;
  /** Without one, Node's `assert` is used. */
  hasExpect: boolean;
}

export function refOf(key: string): DeclarationRef {
  const split = key.lastIndexOf("#");
  return { file: key.slice(0, split), name: key.slice(split + 1) };
}
