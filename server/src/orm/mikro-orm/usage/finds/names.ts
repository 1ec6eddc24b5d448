/** Every property and alias that a file's conditions, find options and builders name. */
import type { Step } from "../../../../flow/fluent";
import type { BuiltText } from "../../../../flow/text";
import type { Entry } from "../../../../flow/written";
import type { Span } from "../../../../model/span";
import type { Found, Scope } from "../../../lookup";
import type { Alias, Builder } from "../builders";
import type { Find } from "./finds";

/** A `field` is what a builder selects or groups by. `sql` goes to the database untranslated. */
export type Role = "where" | "orderBy" | "values" | "populate" | "fields" | "exclude" | "join" | "field" | "sql";

/** The query that a name is in. */
export type Home = { find: Find; builder?: undefined; step?: undefined } | BuilderHome;
export type BuilderHome = { builder: Builder; step: Step; find?: undefined };

export interface Key {
  home: Home;
  role: Role;
  name: string;
  at: Span;
  /** False where it comes from a constant, and `at` is that. */
  isSpeltOut: boolean;
  /** Set where it is the whole key of an entry. */
  entry?: Entry;
  /** The relation or embeddable that it is under. */
  outer?: Key;
  /** The alias that is written before it. */
  alias?: Alias;
  scope: Scope;
  found: Found;
}

export interface AliasUse extends BuilderHome {
  role: Role;
  name: string;
  at: Span;
  isSpeltOut: boolean;
  /** Undefined where the builder declares none of that name. */
  alias?: Alias;
}

/** A string, or a key in quotes, that holds a path. */
export interface PathText {
  home: Home;
  role: Role;
  built: BuiltText;
  /** Where a path with no alias starts. */
  scope?: Scope;
}

/** An entry of a condition that holds a value, be its key a property or an operator. */
export interface Condition {
  home: Home;
  entry: Entry;
  /** The property that is compared. `$and` and `$or` have none. */
  key?: Key;
  /** The operators between the query and the value, outermost first. */
  operators: string[];
}

export interface Names {
  keys: Key[];
  aliases: AliasUse[];
  texts: PathText[];
  conditions: Condition[];
}
