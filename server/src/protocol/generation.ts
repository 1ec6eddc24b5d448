import type { FileEdits, TableName } from "../protocol";

export interface GenerationPlace {
  connection: string;
  /** A URI. It need not exist, and it decides which unit the entities join. */
  folder: string;
}

export interface GenerationOptions {
  /** By default, those of the project's entities. */
  fileNaming?: { case?: "pascal" | "camel" | "kebab" | "snake"; suffix?: string };
  lazyRelations?: boolean;
  activeRecord?: boolean;
  /** Whether the folder gets an `index.ts`. One that exports its entities already is kept up to date anyway. */
  index?: boolean;
}

export interface GenerationChoices extends GenerationPlace, GenerationOptions {
  /** The `id` of each. One that has an entity is updated in place. */
  tables: string[];
  /** By the `id` of an association. */
  associations?: Record<string, AssociationChoice>;
  /** Whether an update removes the properties whose column the table lacks. */
  removeMissing?: boolean;
}

export interface TableOffer extends TableName {
  id: string;
  kind: "table" | "view";
  /** The class that maps it, or for a link table the relation. */
  mappedBy?: string;
  /** Why it is not generated unless it is chosen. */
  leftOut?: "bookkeeping" | "partition" | "declined";
  /** The `id` of each table that its foreign keys lead to. */
  references: string[];
}

export interface AssociationInfo {
  id: string;
  cardinality: "many-to-one" | "one-to-one" | "many-to-many";
  /** The key's table and columns, or the link table. */
  via: string;
  owner: { className: string; property: string };
  inverse: { className: string; property: string };
}

export interface AssociationChoice {
  /** Two-way by default. */
  keep?: "two-way" | "one-way" | "none";
  ownerProperty?: string;
  inverseProperty?: string;
}

export interface GenerationPlan {
  /** Whole files. `exists` says that another file is in the way. `table` is an `id`, and absent for an enum or the index. */
  files: { uri: string; text: string; table?: string; exists: boolean }[];
  /** To the entities, lists and index that are there. */
  edits: FileEdits[];
  /** Of entities: `2 created, 1 updated, 1 skipped`. */
  summary: string;
  skipped: { table: string; reason: string }[];
  /** The new entities that tell the ORM to leave their table alone. */
  unsynchronized: { table: string; reason: string }[];
  /** The properties that `removeMissing` would remove: `Dog.nick`. */
  missing: string[];
  /** Sentences about what will not work until the user acts. */
  warnings: string[];
  notes: string[];
}

/** None of them writes anything. */
export interface GenerationRequests {
  "entityLens/tablesToGenerate": { params: GenerationPlace; result: TableOffer[] };
  /** Those that the choices leave out are listed too. Fails for a name that a class cannot take. */
  "entityLens/associations": { params: GenerationChoices; result: AssociationInfo[] };
  /** Can be cancelled, and sends `entityLens/generationProgress` meanwhile. */
  "entityLens/planEntities": { params: GenerationChoices; result: GenerationPlan };
}

export interface GenerationProgress {
  message: string;
  /** From 0 to 1. */
  fraction: number;
}
