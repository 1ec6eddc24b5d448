import type { Graph } from "../../incremental/graph";
import type { Entity } from "../../model/entity";
import { refKey, type DeclarationRef } from "../../model/facts";
import { noOptions, textOption } from "../../model/values";
import type { Source } from "../../source/source";
import { environmentOf } from "../environment";
import { createMembership, type EntityLookup } from "../membership";
import type { UnitInputs } from "../orm";
import type { UnitModel } from "../unit-model";
import { createAdopter } from "./adopt";
import { driverFor } from "./drivers/drivers";
import { typeormMigrations } from "./migrations";
import { namingOf } from "./naming/naming";
import { createPersistence } from "./persistence";
import { printSteps } from "./print";
import { packageName, unreadDecorators } from "./read/decorators";
import { createRefactorer } from "./refactor";
import { createScaffolder } from "./scaffolds";
import type { SchemaContext } from "./schema/context";
import { ownClassDecorator } from "./schema/declared-columns";
import { supportFor } from "./schema/support";
import { impliedTables } from "./schema/tables";
import { createSpelling } from "./spelling";
import { syncOf } from "./sync";
import { vocabularyOf } from "./vocabulary";

export function createUnit(graph: Graph, source: Source, entityAt: EntityLookup, inputs: UnitInputs): UnitModel {
  function rootOf(entity: Entity): Entity {
    if (entity.kind !== "child") return entity;
    const roots = entity.ancestors.map(entityAt).filter((base) => base && ownClassDecorator(base, "TableInheritance"));
    return roots.at(-1) ?? entity;
  }

  const { resolve, ...membership } = createMembership(graph, source, inputs, {
    entityAt,
    rootOf,
    knowsTableNames: true,
    unreadOn: (fact) => unreadDecorators(source, fact)[0],
  });
  const childrenOf = (root: Entity): Entity[] =>
    ownClassDecorator(root, "TableInheritance") ? membership.childrenOf(root) : [];

  const context = graph.derived<void, SchemaContext>(
    () => {
      const settings = inputs.settings();
      const { info } = settings;
      return {
        info,
        options: settings.options ?? noOptions({ file: info.root, start: 0, end: 0 }),
        driver: driverFor(info.dialect, settings.options && textOption(settings.options, "type")),
        naming: namingOf(graph, source, settings),
        rootOf,
        childrenOf,
        resolve,
      };
    },
    { equal: Object.is },
  );

  // Compared by identity: tables point back at entities, and must not outlive the ones that they were built from.
  const tablesAt = graph.derived(
    (ref: DeclarationRef) => {
      const entity = entityAt(ref);
      return entity && entity.kind !== "child" ? impliedTables(context(), entity) : [];
    },
    { key: refKey, equal: Object.is },
  );

  const unit: UnitModel = {
    ...membership,
    get info() {
      return inputs.settings().info;
    },
    spelling: createSpelling(() => unit.info),
    adopter: createAdopter(context),
    scaffolder: createScaffolder(() => ({ source, unit, ...context() })),
    persistence: createPersistence(() => ({
      source,
      entities: () => inputs.members().flatMap((ref) => entityAt(ref) ?? []),
      ...context(),
    })),
    sync: syncOf(context),
    environment: environmentOf(source, packageName, context),
    refactorer: createRefactorer(() => unit.info),
    vocabulary: vocabularyOf(context),
    tablesOf: (entity) => tablesAt(entity.ref),
    childrenOf,
    supportFor: (tables, ddl) => supportFor(context(), tables, ddl),
    migrations: typeormMigrations(context),
    printSteps: (drafts, options) => printSteps(drafts, options, context()),
  };
  return unit;
}
