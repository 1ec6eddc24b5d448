/** What find options load. */
import { insertAt, wrap } from "../../../../flow/rewrite";
import { entryOf, hasHiddenKeys, wholeOf } from "../../../../flow/tree";
import type { CodeNode, CodeOf } from "../../../../model/code";
import { columnsOf } from "../../../../model/entity";
import type { Changes } from "../../../spelling";
import type { UsageContext } from "../../../usage";
import type { Find } from "../finds/finds";
import { addPaths, isOpenAt, objectText, pathsIn } from "../finds/paths";
import { literalOf } from "../finds/written";
import { dotted, isEager, isSelectedByDefault, type Load } from "./load";

export function loadOfFind(context: UsageContext, find: Find): Load | undefined {
  const { call, method, mapped, source } = find;
  if (!mapped || !source || !method.startsWith("find")) return undefined;
  const given = find.options && literalOf(find.options);
  const object = given?.kind === "object" && !hasHiddenKeys(given) ? given : undefined;
  const isPlain = !given || object !== undefined;
  const option = (name: string): CodeNode | undefined => object && entryOf(object, name)?.value;
  const relations = pathsIn(context, option("relations"));
  const select = pathsIn(context, option("select"));
  const add = (name: string, paths: string[]): Changes =>
    addOptions(
      context,
      find,
      object,
      paths.map((path) => [name, ...path.split(".")]),
    );

  return {
    call,
    mapped,
    isPlain: isPlain && relations.open.size === 0,
    gives: method.startsWith("findOne") ? "one" : method.startsWith("findAndCount") ? "many-and-count" : "many",

    lacksRelation({ through, property }) {
      const path = dotted([...through, property]);
      if (!isPlain || option("join") || option("loadRelationIds")) return undefined;
      if (relations.named.has(path) || isOpenAt(relations, path)) return undefined;
      const eager = option("loadEagerRelations");
      const skipsEager = eager?.kind === "literal" && eager.value === false && through.length === 0;
      if (isEager(property) !== false && !skipsEager) return undefined;
      return { reason: "the query does not have it in `relations`", changes: () => add("relations", [path]) };
    },

    lacksColumn({ through, property, mapped: { entity } }) {
      const path = dotted([...through, property]);
      const isDefault = isSelectedByDefault(property);
      if (!isPlain || option("join") || select.named.has(path) || isOpenAt(select, path)) return undefined;
      // A list in `select` does not reach into relations.
      const isReached = through.length === 0 || !select.isList;
      const columns = columnsOf(entity);
      const isNarrowed = isReached && columns.some((column) => select.named.has(dotted([...through, column])));
      if (isDefault === false) {
        const kept = isNarrowed ? [] : columns.filter((column) => isSelectedByDefault(column) === true);
        const paths = [...kept, property].map((column) => dotted([...through, column]));
        const isWritable = isReached && (isNarrowed || entity.gaps.length === 0);
        return { reason: "it has `select: false`", changes: () => (isWritable ? add("select", paths) : undefined) };
      }
      // TypeORM adds what it needs itself to join, to order and to load in steps.
      const order = pathsIn(context, option("order"));
      const mayBeAdded =
        order.named.has(path) ||
        isOpenAt(order, path) ||
        through.some((relation) => isEager(relation) !== false) ||
        ((property.primary !== false || through.length > 0) && mayLoadInSteps(context, option("relationLoadStrategy")));
      if (!isNarrowed || mayBeAdded) return undefined;
      return { reason: "the query's `select` leaves it out", changes: () => add("select", [path]) };
    },
  };
}

function mayLoadInSteps({ units }: UsageContext, strategy: CodeNode | undefined): boolean {
  return !!strategy || units.some(({ environment }) => environment.options().entries.has("relationLoadStrategy"));
}

function addOptions(
  { code }: UsageContext,
  find: Find,
  object: CodeOf<"object"> | undefined,
  paths: string[][],
): Changes {
  const { call, where, method, source } = find;
  if (object) return addPaths(code, object, paths);
  const options = objectText(paths);
  if (!where) {
    const last = call.args.at(-1);
    return [last ? insertAt(code, wholeOf(last).end, ", ", ...options) : insertAt(code, call.at.end - 1, ...options)];
  }
  return [
    { kind: "replace", at: source!.methodAt, code: method.replace("By", "") },
    ...wrap(code, where, ["{ where: "], [", ", ...options.slice(1)]),
  ];
}
