import type { SourceChange } from "../model/change";
import type { Conventions } from "../model/conventions";
import type { Entity } from "../model/entity";
import type { DeclarationRef } from "../model/facts";
import type { ClassChoices, NewClass, TestRunner } from "../model/scaffold";

/** A file that is about to be written. */
export interface Destination {
  file: string;
  conventions: Conventions;
  textOf(file: string): string | undefined;
}

export interface RepositoryRequest extends Destination {
  entity: Entity;
  name: string;
  /** Set in a Nest application. */
  nest?: { dataSource?: string };
}

export interface TestRequest extends Destination {
  entity: Entity;
  repository: DeclarationRef;
  runner: TestRunner;
}

/** How one ORM writes new code. What cannot be written is refused with a readable error. */
export interface Scaffolder {
  /** The package that makes a project a Nest application of this ORM. */
  nestPackage: string;
  choices(): ClassChoices;
  /** What would be written in code to get the table that the class gets anyway. Undefined when that is unknown. */
  defaultTable(className: string): string | undefined;
  /** Why the ORM or the database would not take the class, which may be unfinished. Its names are identifiers. */
  objectionTo(wanted: NewClass): string | undefined;
  /** The new file's text, and the changes that give other classes their sides of its relations. */
  newClass(wanted: NewClass, destination: Destination): { text: string; changes: SourceChange[] };
  repository(request: RepositoryRequest): string;
  /** A test that changes neither the schema nor the rows of the database that it runs on. */
  repositoryTest(request: TestRequest): { text: string; notes: string[] };
}
