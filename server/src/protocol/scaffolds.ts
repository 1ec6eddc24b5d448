import type { EntityKey, FileEdits } from "../protocol";

/** A class to be written. Classes, types and keys are named by the `id` that `ScaffoldChoices` gives them. */
export interface NewClass {
  kind: "entity" | "association" | "embeddable" | "base-class";
  name: string;
  table?: string;
  /** An association without a key, of its own or inherited, is keyed by its links. */
  key?: string;
  base?: string;
  /** What an association links. */
  links: NewLink[];
  properties: NewProperty[];
  relations: NewRelation[];
}

export interface NewProperty {
  name: string;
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
  /** Absent for the new class itself. */
  target?: string;
  /** The property that the target gets, if any. */
  inverse?: string;
}

export interface NewRelation extends NewLink {
  cardinality: "one-to-one" | "many-to-one" | "one-to-many" | "many-to-many";
  nullable?: boolean;
}

export interface ScaffoldChoice {
  id: string;
  label: string;
  description: string;
}

export interface TypeChoice extends ScaffoldChoice {
  group: "column" | "automatic" | "embeddable";
  takes: ("length" | "precision" | "values" | "nullable" | "unique")[];
  /** The usual name of such a property. */
  name?: string;
}

/** Names for a property that holds one or many of a class. */
export interface Nouns {
  one: string;
  many: string;
}

export interface ScaffoldChoices {
  /** By URI, the likeliest first. */
  folders: { folder: string; entities: number }[];
  keys: ScaffoldChoice[];
  bases: (ScaffoldChoice & { hasKey: boolean })[];
  types: TypeChoice[];
  targets: (Nouns & { id: string; name: string })[];
}

export interface ScaffoldPlan {
  /** No file has any of these URIs yet. */
  created: { uri: string; text: string }[];
  files: FileEdits[];
  /** Sentences about what is left to the user. */
  notes: string[];
}

export interface NewClassParams {
  unit: string;
  /** A URI. */
  folder: string;
  wanted: NewClass;
}

export interface ScaffoldRequests {
  /** The units that a class in the folder may join, and those that it would be the first of. `root` is a URI. */
  "entityLens/scaffoldUnits": {
    params: { folder?: string };
    result: { id: string; name: string; root: string; dialect?: string }[];
  };
  "entityLens/scaffoldChoices": { params: { unit: string }; result: ScaffoldChoices };
  /** The class may be unfinished. `table` is the one that it gets by default. */
  "entityLens/checkNewClass": { params: NewClassParams; result: Nouns & { problem?: string; table?: string } };
  /** Writes nothing. */
  "entityLens/planNewClass": { params: NewClassParams; result: ScaffoldPlan };
  /** Writes nothing. Without a `folder`, which is a URI, the repository goes beside the entity. */
  "entityLens/planRepository": { params: { entity: EntityKey; folder?: string }; result: ScaffoldPlan };
}
