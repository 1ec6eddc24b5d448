/** A builder's aliases: their entities, the relations that join them, and what is selected of them. */
import { alwaysPrecedes } from "../../../../flow/order";
import { builtText, hole, knownText, type BuiltText } from "../../../../flow/text";
import { throughVariables } from "../../../../flow/tree";
import type { CodeNode } from "../../../../model/code";
import { relationsOf, type RelationProperty } from "../../../../model/entity";
import { withoutNullish } from "../../../../model/typing";
import { targetEntity } from "../../../entities";
import type { Mapped, UsageContext } from "../../../usage";
import { entityNamed, mappedAs } from "../calls";
import type { Alias, Builder, Step } from "./builder";
import { callbackOf } from "./follow";
import { joinArgumentsOf, selectMethod } from "./methods";

/** Needs the builder's steps in order, and its parent's aliases. */
export function declareAliases(context: UsageContext, builder: Builder): void {
  function declare(alias: Partial<Alias>, isMain = false): void {
    const made: Alias = { selected: "none", columns: [], name: knownText(context, alias.node), ...alias };
    builder.aliases.push(made);
    if (isMain) builder.main = Object.assign(made, { path: "" });
  }
  function declareFrom(step: Step, target: CodeNode | undefined, node?: CodeNode): void {
    const mapped = target && entityNamed(context, target);
    const isMain = step.method !== "addFrom" || !builder.main;
    const name = node ? knownText(context, node) : mapped && tableNameOf(mapped);
    declare({ step, node, mapped, name }, isMain);
  }

  const first = firstAlias(context, builder);
  if (first) declare(first, true);
  for (const step of builder.steps) {
    const { method, args } = step;
    const join = joinArgumentsOf(step);
    if (join?.target) {
      const mapsTo = join.mapsTo && (knownText(context, join.mapsTo) ?? "");
      declare({ step, node: join.alias, mapsTo, ...joinedBy(context, builder, join.target) });
    } else if (method === "from" || method === "addFrom") declareFrom(step, args[0], args[1]);
    else if (method === "fromDummy") declare({ step, name: "dummy_table" }, true);
    else if (method === "into" || (/^(update|relation)$/.test(method) && namesTarget(context, step)))
      declareFrom(step, args[0]);
  }
  markSelected(context, builder);
}

function namesTarget(context: UsageContext, { method, args }: Step): boolean {
  if (args.length > 1) return true;
  return method === "update" && args[0] !== undefined && context.typeOf(args[0]).kind !== "object";
}

export function tableNameOf({ entity, unit }: Mapped): string | undefined {
  const name = unit.tablesOf(unit.rootOf(entity))[0]?.name;
  return typeof name === "string" ? name : undefined;
}

function firstAlias(context: UsageContext, builder: Builder): Partial<Alias> | undefined {
  const { origin, source, clonedFrom } = builder;
  if (clonedFrom) return firstAlias(context, clonedFrom);
  if (!source || source.call !== origin) {
    if (builder.parent) return undefined;
    const held = origin.kind === "declaration" ? origin.variables[0]?.reads[0] : origin;
    const type = held && withoutNullish(context.typeOf(held));
    const mapped = type?.kind === "package" && type.args[0] ? mappedAs(context, type.args[0]) : undefined;
    return { mapped, selected: "unknown" };
  }
  const { on, mapped, target, args } = source;
  if (on === "builder" || ((on === "manager" || on === "data-source") && !target)) return undefined;
  const node = args[0]?.kind === "literal" ? undefined : args[0];
  return { mapped, node, selected: "whole", ...(!node && { name: mapped?.entity.name }) };
}

function joinedBy(context: UsageContext, builder: Builder, target: CodeNode): Partial<Alias> {
  const path = pathIn(builder, builtText(context, target));
  if (!path) return { mapped: entityNamed(context, target) };
  const { alias: from } = path;
  const relation = from?.mapped && relationsOf(from.mapped.entity).find((each) => each.path === path.property);
  if (!from || !relation) return {};
  return {
    mapped: relatedBy(context, from.mapped!, relation),
    joined: { from, relation },
    path: from.path === undefined ? undefined : [from.path, relation.path].filter(Boolean).join("."),
  };
}

export function relatedBy(context: UsageContext, { unit }: Mapped, relation: RelationProperty): Mapped | undefined {
  const target = targetEntity(relation, unit);
  return target && context.mapped(target.ref);
}

/** A whole text as `alias.property`, which is how a join or a selection is read. */
export function pathIn(builder: Builder, built: BuiltText): { alias?: Alias; property: string } | undefined {
  const [, name, property] = /^([^.()]+)\.([^()]+)$/.exec(built.text) ?? [];
  if (name === undefined || property === undefined) return undefined;
  return { alias: aliasNamed(builder, name === hole ? built.holes.get(0)! : name), property };
}

/** The builder and those that it is a subquery of, nearest first. */
export function scopesOf(builder: Builder): Builder[] {
  return builder.parent ? [builder, ...scopesOf(builder.parent)] : [builder];
}

/** By its name, or by an expression that surely gives that. Where branches give it two entities, it has neither. */
export function aliasNamed(builder: Builder, name: string | CodeNode): Alias | undefined {
  for (const scope of scopesOf(builder)) {
    const given = typeof name === "string" ? undefined : throughVariables(name);
    if (given?.kind === "member" && given.name === "alias" && scope.nodes.has(given.of)) return scope.main;
    const [first, ...others] = scope.aliases.filter((alias) =>
      typeof name === "string" ? alias.name === name : isSameName(alias.node, name),
    );
    if (!first) continue;
    const isOne = others.every(({ mapped }) => mapped?.entity === first.mapped?.entity);
    return isOne ? first : { ...first, mapped: undefined };
  }
  return undefined;
}

function isSameName(a: CodeNode | undefined, b: CodeNode): boolean {
  return a?.kind === "name" && b.kind === "name" && a.variable === b.variable && a.variable?.writes.length === 0;
}

function markSelected(context: UsageContext, builder: Builder): void {
  const { aliases, steps, runs } = builder;
  let isUnread = false;
  for (const step of steps) {
    const [given] = step.args;
    if (/JoinAnd/.test(step.method)) for (const alias of aliases) if (alias.step === step) alias.selected = "whole";
    if (!selectMethod.test(step.method) || !given || callbackOf(context, given)) continue;
    if (step.method === "select" && runs.length > 0 && runs.every(({ call }) => alwaysPrecedes(step.call, call))) {
      isUnread = false;
      for (const alias of aliases) Object.assign(alias, { selected: "none", columns: [] });
    }
    for (const item of itemsOf(given)) {
      const built = builtText(context, item);
      const path = pathIn(builder, built);
      const whole = aliasNamed(builder, built.text === hole ? item : built.text);
      const named = aliases.filter((alias) => {
        const found = whole ?? path?.alias;
        return alias === found || (alias.name !== undefined && alias.name === found?.name);
      });
      isUnread ||= !whole && !/[( ]/.test(built.text) && (path?.alias ? path.property : built.text).includes(hole);
      for (const alias of named) {
        if (!whole) alias.columns.push(path!.property);
        alias.selected = whole ? "whole" : alias.selected === "none" ? "part" : alias.selected;
      }
    }
  }
  if (isUnread) for (const alias of aliases) alias.selected = "unknown";
}

/** The items of a list, or a lone value. A list that may have been added to stays one value that is not known. */
export function itemsOf(node: CodeNode): CodeNode[] {
  const list = node.kind === "name" && node.variable?.reads.length !== 1 ? node : throughVariables(node);
  return list.kind === "array" ? list.items : [node];
}
