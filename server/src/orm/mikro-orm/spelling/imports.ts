import type { Expression, NewDecorator } from "../../../model/change";
import type { DecoratorFact, ExternalRef } from "../../../model/facts";
import { isEditable } from "../../options";
import type { Changes } from "../../spelling";
import { decoratorsModuleOf } from "../read/decorators";
import type { SchemaContext } from "../schema/context";
import { corePackage, decoratorsPackage, isApiPackage } from "../packages";

type Context = Pick<SchemaContext, "source" | "isV7">;

/** An export other than a decorator, from the package that the file takes such things from. */
export function exportFor({ source }: Context, file: string, name: string): ExternalRef {
  const imports = [...source.importsOf(file).values()].filter(
    ({ specifier }) =>
      isApiPackage(specifier.split("/").slice(0, 2).join("/")) && !specifier.startsWith(decoratorsPackage),
  );
  return { module: (imports.find((each) => each.name === name) ?? imports[0])?.specifier ?? corePackage, name };
}

export function decoratorFor(context: Context, file: string, name: string, ...args: Expression[]): NewDecorator {
  const module = context.isV7 ? decoratorsModuleOf(context.source, file) : exportFor(context, file, name).module;
  return { module, name, args };
}

/** Undefined for a decorator of the project's, which would lose all that it says. */
export function renameDecorator(context: Context, decorator: DecoratorFact, name: string): Changes {
  const { module } = decoratorFor(context, decorator.at.file, name);
  return isEditable(decorator)
    ? [{ kind: "rename-decorator", decorator: decorator.at, to: { module, name } }]
    : undefined;
}
