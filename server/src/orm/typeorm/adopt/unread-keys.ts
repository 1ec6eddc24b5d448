/** Foreign keys whose name TypeORM does not find in an SQLite table's text, and for which it would rebuild the table. */
import type { Expression } from "../../../model/change";
import type { RelationProperty } from "../../../model/entity";
import type { ForeignKey } from "../../../model/schema";
import type { LiveReference, Site } from "../../adopter";
import type { Changes } from "../../spelling";
import { keyNameIn, readText } from "../print/reading/sqlite-text";
import type { SchemaContext } from "../schema/context";
import { addDecorator, list, together } from "../../options";
import { decoratorBeside } from "../spelling/decorators";
import { isAtLeast } from "../../versions";
import { alterOptions } from "./options";

export function missesKey({ info }: SchemaContext, key: ForeignKey, create: string | undefined): boolean {
  return info.dialect === "sqlite" && create !== undefined && keyNameIn(readText(create), key) === undefined;
}

/** As in a generated entity: the relation brings no key, and a `@ForeignKey` without a name stands for it. */
export function detachKey(
  { info }: SchemaContext,
  { entity, live }: Site,
  relation: RelationProperty,
  { key, target, referenced }: LiveReference,
  paths: string[],
): Changes {
  // In an entity with a generated column, TypeORM names each key again.
  if (!isAtLeast(info, 0, 3, 23) || live.columns.some(({ generation }) => generation)) return undefined;
  const rules = Object.entries({ onDelete: key.onDelete, onUpdate: key.onUpdate })
    .filter(([, action]) => action !== "NO ACTION")
    .map(([option, action]) => `, ${option}: "${action}"`);
  const code = `{ namingStrategy: { foreignKeyName: () => undefined }${rules.join("")} } as object`;
  const thunk: Expression = { kind: "thunk", returns: target.ref };
  const args: Expression[] = [thunk, list(paths), list(referenced), { kind: "verbatim", code }];
  return together(
    alterOptions(relation, { createForeignKeyConstraints: false }),
    addDecorator(entity, decoratorBeside(entity.decorator, "ForeignKey", ...args)),
  );
}
