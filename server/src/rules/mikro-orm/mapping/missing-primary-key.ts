import type { Entity } from "../../../model/entity";
import { withChildren } from "../../../orm/entities";
import { isPrimary } from "../../../orm/mikro-orm/schema/columns";
import { keyFixes } from "../../shared/key-fixes";
import type { Rule } from "../../rule";
import { example } from "../example";
import { entity, keylessEntity } from "./examples";
import { has, isTable, throwsAtStart } from "./questions";

const name = '@Property({ type: "string" })\nname!: string;';

export const missingPrimaryKey: Rule = {
  id: "missing-primary-key",
  orm: "mikro-orm",
  summary: "An entity has no primary key.",
  page: {
    explanation:
      "An entity has no key of its own or inherited, and MikroORM throws at start. A relation with `primary: true` " +
      "is a key. Views, virtual entities and abstract bases are exempt.\n\n" +
      "The fixes make a property the key, or add a generated one. With a database, they use the table's real key.",
    wrong: example(keylessEntity("Dog", [name])),
    right: example(entity("Dog", [name])),
  },
  check(checked, context) {
    // A child's key is its root's.
    if (checked.kind !== "table" || !isTable(checked) || withChildren(checked, context.unit).some(mayHaveKey))
      return [];
    const message = `\`${checked.name}\` has no primary key. ${throwsAtStart}`;
    return [{ severity: "error", message, at: checked.nameAt, fixes: keyFixes(checked, context) }];
  },
};

function mayHaveKey(checked: Entity): boolean {
  const { gaps, options, properties } = checked;
  if (gaps.length > 0 || options.rest || has(checked, "primaryKeys")) return true;
  return properties.some((property) => isPrimary(property) !== false || property.doubt);
}
