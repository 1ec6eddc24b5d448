import { dialectById } from "../../db/dialects";
import type { Graph } from "../../incremental/graph";
import { refKey, type DeclarationRef } from "../../model/facts";
import { noOptions } from "../../model/values";
import { environmentOf } from "../environment";
import { createMembership } from "../membership";
import type { UnitInputs } from "../orm";
import type { UnitModel } from "../unit-model";
import { isAtLeast } from "../versions";
import { createAdopter } from "./adopt";
import { withLeeway } from "./leeway";
import { mikroOrmMigrations } from "./migrations";
import { namingOf } from "./naming";
import { corePackage } from "./packages";
import { createPersistence } from "./persistence";
import { platformFor } from "./platforms/platforms";
import { printSteps } from "./print";
import { unreadDecorators } from "./read/decorators";
import type { Entities } from "./read/entities";
import { createRefactorer } from "./refactor";
import { createScaffolder } from "./scaffolds";
import type { SchemaContext } from "./schema/context";
import { rootOf } from "./schema/inheritance";
import { omissionsIn } from "./schema/omissions";
import { providersOf } from "./schema/providers";
import { impliedTables } from "./schema/tables";
import { createSpelling } from "./spelling";
import { syncOf } from "./sync";
import { vocabularyOf } from "./vocabulary";

interface MikroOrmUnit extends UnitModel {
  context(): SchemaContext;
}

/** For a rule or a helper that is about MikroORM alone, and so is only ever given its units. */
export function contextOf(unit: UnitModel): SchemaContext {
  return (unit as MikroOrmUnit).context();
}

export function createUnit(
  graph: Graph,
  { source, plainClass, entity: entityAt }: Entities,
  inputs: UnitInputs,
): UnitModel {
  const { resolve, ...membership } = createMembership(graph, source, inputs, {
    entityAt,
    rootOf: (entity) => rootOf(entityAt, entity),
    knowsTableNames: false,
    unreadOn: (fact) => unreadDecorators(source, fact)[0],
  });

  const context = graph.derived<void, SchemaContext>(
    () => {
      const settings = inputs.settings();
      const { info } = settings;
      return {
        info,
        options: settings.options ?? noOptions({ file: info.root, start: 0, end: 0 }),
        source,
        plainClass,
        isV7: isAtLeast(info, 7),
        dialect: dialectById(info.dialect ?? "sqlite")!,
        platform: platformFor(info.dialect),
        naming: namingOf(graph, source, settings),
        providers: providersOf(source, settings),
        entity: entityAt,
        rootOf: membership.rootOf,
        childrenOf: membership.childrenOf,
        resolve,
      };
    },
    { equal: Object.is },
  );

  // Compared by identity: tables point back at entities, and must not outlive the ones that they were built from.
  const tablesAt = graph.derived(
    (ref: DeclarationRef) => {
      const entity = entityAt(ref);
      return entity && entity.kind !== "child"
        ? impliedTables(context(), entity).map((table) => withLeeway(context(), table))
        : [];
    },
    { key: refKey, equal: Object.is },
  );

  const unit: MikroOrmUnit = {
    ...membership,
    get info() {
      return inputs.settings().info;
    },
    context,
    spelling: createSpelling(context),
    adopter: createAdopter(context),
    scaffolder: createScaffolder(() => ({ unit, ...context() })),
    persistence: createPersistence(() => ({ unit, ...context() })),
    sync: syncOf(context),
    environment: environmentOf(source, corePackage, context),
    refactorer: createRefactorer(context),
    vocabulary: vocabularyOf(context),
    tablesOf: (entity) => tablesAt(entity.ref),
    supportFor: (tables) => ({ extensions: [], tables: [], rows: [], omissions: omissionsIn(tables) }),
    migrations: mikroOrmMigrations(context),
    printSteps: (drafts, options) => printSteps(drafts, options, context()),
  };
  return unit;
}
