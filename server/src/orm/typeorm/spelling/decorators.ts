import type { Expression, NewDecorator, Step } from "../../../model/change";
import type { Declared } from "../../../model/entity";
import type { DecoratorFact, ExternalRef } from "../../../model/facts";
import { isUnknown } from "../../../model/unknown";
import { isEditable, object } from "../../options";
import type { Changes } from "../../spelling";

/** An export of the package that a neighbouring decorator comes from, which may be a fork. */
export function exportBeside(neighbour: DecoratorFact, name: string): ExternalRef {
  const parts = neighbour.module.split("/");
  return { module: parts.slice(0, neighbour.module.startsWith("@") ? 2 : 1).join("/"), name };
}

export function decoratorBeside(neighbour: DecoratorFact, name: string, ...args: Expression[]): NewDecorator {
  return { ...exportBeside(neighbour, name), args };
}

export function renameDecorator(decorator: DecoratorFact, name: string): Changes {
  if (!isEditable(decorator)) return undefined;
  return [{ kind: "rename-decorator", decorator: decorator.at, to: exportBeside(decorator, name) }];
}

export function setArgument(decorator: DecoratorFact, path: [number, ...Step[]], value: Expression): Changes {
  return isEditable(decorator) ? [{ kind: "set-argument", decorator: decorator.at, path, value }] : undefined;
}

/** Every TypeORM decorator takes its options last. */
export function setOptions({ decorator }: Declared, entries: Record<string, Expression>): Changes {
  const last = decorator.args.at(-1);
  if (isUnknown(last)) return undefined;
  const replacesLast = last?.kind === "object" || (last?.kind === "literal" && last.value === undefined);
  return setArgument(decorator, [decorator.args.length - (replacesLast ? 1 : 0)], object(entries));
}
