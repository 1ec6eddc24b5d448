import type { NewDecorator } from "../model/change";
import type { Embedding, Entity, Written } from "../model/entity";
import type { DeclarationRef, DecoratorFact } from "../model/facts";
import type { Changes, NewInverse } from "./spelling";

export interface WrittenName {
  decorator: DecoratorFact;
  written: Written<unknown>;
  /** `path` is dotted from the entity. `column` is a bare property name at any depth, or else a column's name. */
  names: "entity" | "path" | "column";
  /** The entity that is named, or that has the property. */
  of: Written<DeclarationRef | string>;
  /** Whether a callback in this place has a typed parameter, so that the compiler follows it. */
  typed?: boolean;
}

/** What renaming and restructuring must know of an ORM. None of these changes touches the schema. */
export interface Refactorer {
  /** The places where a mapping names an entity or a property in a way that the compiler may not follow. */
  namesWrittenIn(entity: Entity): WrittenName[];
  /** Gives the owning side of a relation its other side. */
  addInverseSide(inverse: NewInverse): Changes;
  /** Writes out the prefix that an embedded has from its name. */
  keepPrefix(embedding: Embedding): Changes;
  /** For a new class that takes some of an entity's columns, and for the property that then holds it. */
  embeddableDecorators(owner: Entity, embeddable: DeclarationRef): { onClass: NewDecorator[]; onHolder: NewDecorator };
  baseClassDecorators(owner: Entity): NewDecorator[];
}
