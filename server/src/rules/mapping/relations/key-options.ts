/** What a relation's options say of its foreign key. */
import type { RelationProperty } from "../../../model/entity";
import { flagOption, textOption } from "../../../model/values";

export function isConstrained({ options }: RelationProperty): boolean {
  return flagOption(options, "createForeignKeyConstraints", true) === true;
}

export function nullingEvents({ options }: RelationProperty): string[] {
  return ["onDelete", "onUpdate"].filter((event) => textOption(options, event) === "SET NULL");
}
