import type { Column, ForeignKey, Index, Table } from "../model/schema";

/** A table, view or type. Without `schema`, it is in the connection's default one. */
export interface QualifiedName {
  schema?: string;
  name: string;
}

export interface EnumType extends QualifiedName {
  values: string[];
}

/** How one database spells a known schema. Statements have no closing semicolon. */
export interface Ddl {
  literal(text: string): string;
  qualified(name: QualifiedName): string;
  columnType(column: Column): string;
  columnDefinition(column: Column, table: Table): string;
  /** With its constraints, indexes and comments. Foreign keys are part of it only where they cannot be added later. */
  createTable(table: Table): string[];
  createIndex(table: Table, index: Index): string;
  /** With its indexes. */
  createView(view: Table): string[];
  /** These are absent where the database has no such statement. */
  addForeignKey?(table: Table, key: ForeignKey): string;
  createSchema?(name: string): string;
  createExtension?(name: string): string;
  createEnum?(type: EnumType): string;
}
