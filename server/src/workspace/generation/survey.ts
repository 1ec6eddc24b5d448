/** What there is to choose from, and the drafts that a choice gives. */
import { draftSteps } from "../../generate/entities";
import { labelOf, leftOutByDefault, selectTables } from "../../generate/selection";
import type { Association, AssociationChoice, Drafts, TableRef } from "../../model/draft";
import type { Table } from "../../model/schema";
import type { Steps } from "../../model/steps";
import type { Engine } from "../engine";
import { associationNames, choicesById } from "./association-names";
import { isDeclined, mayDecline } from "./declined-links";
import { existingIn, type Existing } from "./existing";
import type { Target, TargetChoice } from "./target";

export interface SurveyRequest extends TargetChoice {
  /** Exact names, or patterns in which `*` stands for any text. Without it: all but bookkeeping and partitions. */
  tables?: string[];
  /** By an association's `id` or `name`. */
  associations?: Record<string, AssociationChoice>;
}

export interface TableOffer extends TableRef {
  /** What `tables` takes. */
  id: string;
  kind: Table["kind"];
  mappedBy?: string;
  leftOut?: "bookkeeping" | "partition" | "declined";
  /** The `id` of each table that its keys lead to. */
  references: string[];
}

export interface AssociationOffer extends Association {
  name: string;
  keep: NonNullable<AssociationChoice["keep"]>;
}

export interface Survey {
  existing: Existing;
  drafts: Drafts;
  /** By `id`. */
  choices: Record<string, AssociationChoice>;
  associations: AssociationOffer[];
}

export function tablesOnOffer(folder: string, target: Target, engine: Engine): TableOffer[] {
  const { database } = target;
  const { schema } = database;
  const existing = existingIn(folder, target, engine);
  const declined = declinedLinks(existing, target, engine);
  return schema.tables.map((table) => ({
    id: labelOf(table, schema),
    schema: table.schema,
    name: table.name,
    kind: table.kind,
    mappedBy: existing.mappedBy.get(table),
    leftOut: declined.includes(table) ? "declined" : leftOutByDefault(table),
    references: table.foreignKeys
      .flatMap(({ target }) => database.table(target.name, target.schema) ?? [])
      .map((other) => labelOf(other, schema)),
  }));
}

export function* survey(request: SurveyRequest, target: Target, engine: Engine): Steps<Survey> {
  const { database } = target;
  const { schema, dialect } = database;
  const { tables } = request;
  const existing = existingIn(request.outDir, target, engine);
  const names = associationNames(database);
  const exact = tables?.filter((name) => !name.includes("*")) ?? [];
  const named = exact.length > 0 ? selectTables(schema, dialect, exact).chosen : [];
  const declined = declinedLinks(existing, target, engine).filter((table) => !named.includes(table));
  const existingLinks = [...existing.otherTables, ...declined];
  const choices = choicesById(request.associations ?? {}, names);
  const draft = (): Steps<Drafts> =>
    draftSteps(schema, dialect, { tables, existing: existing.entities, existingLinks, associations: choices });

  let drafts = yield* draft();
  // A class in a package, or in a file that is not scanned, is not ours to change.
  const editable = new Set(engine.files.all());
  const foreign = new Set(existing.entities.filter(({ file }) => !editable.has(file)).map((it) => it.className));
  const limited = drafts.associations.filter(
    (it) => foreign.has(it.owner.className) || foreign.has(it.inverse.className),
  );
  for (const { id, owner } of limited) {
    const isLeftOut = foreign.has(owner.className) || choices[id]?.keep === "none";
    choices[id] = { ...choices[id], keep: isLeftOut ? "none" : "one-way" };
  }
  if (limited.length > 0) drafts = yield* draft();

  const associations = drafts.associations.map((association) => ({
    name: names.get(association.id) ?? association.id,
    keep: choices[association.id]?.keep ?? "two-way",
    ...association,
  }));
  return { existing, drafts, choices, associations };
}

function declinedLinks({ entities, mappedBy }: Existing, { database: { schema } }: Target, { files }: Engine): Table[] {
  const texts = entities.map(({ file }) => files.text(file) ?? "").filter(mayDecline);
  return schema.tables.filter((table) => !mappedBy.has(table) && isDeclined(labelOf(table, schema), texts));
}
