import { relationsOf, type Entity, type RelationProperty } from "../../../model/entity";
import { present } from "../../../model/values";
import { isCertain } from "../../../orm/entities";
import { decoratorsPackage, isApiPackage } from "../../../orm/mikro-orm/packages";
import { decoratorNames } from "../../../orm/mikro-orm/read/decorators";
import { decoratorFor } from "../../../orm/mikro-orm/spelling/imports";
import { setTarget } from "../../../orm/mikro-orm/spelling/relations";
import { contextOf } from "../../../orm/mikro-orm/unit";
import type { UnitModel } from "../../../orm/unit-model";
import { label, offer, type Rule, type RuleFinding } from "../../rule";
import { dogWith } from "./examples";
import { throwsAtStart } from "./questions";

const moved = new Set([
  ...decoratorNames,
  ...`Filter Transactional CreateRequestContext EnsureRequestContext OnInit OnLoad BeforeCreate AfterCreate BeforeUpdate
  AfterUpdate BeforeUpsert AfterUpsert BeforeDelete AfterDelete`.split(/\s+/),
]);

export const removedInV7: Rule = {
  id: "removed-in-v7",
  orm: "mikro-orm",
  summary: "Code uses something that MikroORM 7 removed.",
  page: {
    explanation:
      "Decorators come from `@mikro-orm/decorators/legacy` or `/es`, no longer from the core or a driver. A relation " +
      "names its target as a class or a schema, not in a string. Both throw, as the file loads or at start.\n\n" +
      "| Removed from calls | What happens | Instead |\n| --- | --- | --- |\n" +
      "| `persistAndFlush`, `removeAndFlush` | The call throws | `persist().flush()`, `remove().flush()` |\n" +
      "| Awaiting a QueryBuilder | The query never runs | `getResultList`, `getCount`, `execute` |\n" +
      "| An entity's name in place of its class | Does not compile | The class or schema |\n" +
      "| `getSchemaGenerator`, `getMigrator` and the like | The call throws | `orm.schema`, `orm.migrator` |\n" +
      "| `createSchema`, `createMigration` and the like | The call throws | `create` and other short names |\n" +
      "| `MikroORM.initSync`, `init` without options | The call throws | `new MikroORM(config)`, `init(config)` |\n" +
      "| `getKnex`, `getKnexQuery`, `loadFile` | The call throws | `getKysely`, `toQuery`, `executeDump` |\n" +
      "| The condition as an argument of `findByCursor` | The call throws | The option `where` |\n" +
      "| Separate arguments of `addFilter` | Nothing is filtered | One object |\n\n" +
      "Nothing is reported in version 6, nor are calls in a project that patches MikroORM.\n\n" +
      "The fixes write the new form. `@mikro-orm/decorators` must be installed.",
    wrong: dogWith().replace("decorators/legacy", "core"),
    right: dogWith(),
  },
  check(entity, { unit }) {
    if (!unit.info.ormVersion || !contextOf(unit).isV7) return [];
    return [
      ...filesOf(entity).flatMap((file) => movedDecorators(file, unit)),
      ...relationsOf(entity).flatMap((relation) => (isCertain(relation, entity) ? namedTarget(relation, unit) : [])),
    ];
  },
};

function filesOf({ ref, ancestors, properties }: Entity): string[] {
  return [...new Set([ref, ...ancestors, ...properties.map(({ declaredIn }) => declaredIn)].map(({ file }) => file))];
}

/** One finding for each module that a file takes decorators from, and that no longer has them. */
export function movedDecorators(file: string, unit: UnitModel): RuleFinding[] {
  const context = contextOf(unit);
  const imports = [...context.source.importsOf(file)].filter(
    ([, { specifier, name }]) => moved.has(name) && isApiPackage(specifier) && specifier !== decoratorsPackage,
  );
  return [...new Set(imports.map(([, { specifier }]) => specifier))].flatMap((from): RuleFinding[] => {
    const names = imports.filter(([, { specifier }]) => specifier === from).map(([local]) => local);
    const at = context.source.placeOfImport(file, names[0]!);
    const { module } = decoratorFor(context, file, "Entity");
    const others = names.length > 1 ? " and the other decorators" : "";
    const message = `In MikroORM 7, \`${names[0]}\`${others} must come from "${module}", not "${from}". Loading the file throws.`;
    if (!at) return [];
    const fixes = offer(`Import from ${module}`, [{ kind: "move-imports", at, names, module }]);
    return [{ severity: "error", message, at, fixes }];
  });
}

function namedTarget(relation: RelationProperty, unit: UnitModel): RuleFinding[] {
  const given = present(relation.options.entries.get("entity"));
  if (given?.kind !== "literal" || relation.decorator.standsFor === "builder") return [];
  const target = unit.entityNamedBy(relation.target);
  return [
    {
      severity: "error",
      message: `${label(relation)} names its target in a string, which version 7 no longer takes. ${throwsAtStart}`,
      at: relation.target.at,
      fixes: target ? offer(`Change to () => ${target.name}`, setTarget(contextOf(unit), relation, target)) : [],
    },
  ];
}
