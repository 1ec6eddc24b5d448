import type { Expression, NewDecorator } from "../../../model/change";
import type { ExternalRef } from "../../../model/facts";
import type { SchemaContext } from "../schema/context";
import { corePackage, decoratorsPackage, isApiPackage } from "../packages";

type Context = Pick<SchemaContext, "source" | "isV7">;

function importsIn({ source }: Context, file: string): { specifier: string; name: string }[] {
  return [...source.importsOf(file).values()].filter(({ specifier }) =>
    isApiPackage(specifier.split("/").slice(0, 2).join("/")),
  );
}

function isOfDecorators({ specifier }: { specifier: string }): boolean {
  return specifier.startsWith(decoratorsPackage);
}

/** An export other than a decorator, from the package that the file takes such things from. */
export function exportFor(context: Context, file: string, name: string): ExternalRef {
  const imports = importsIn(context, file).filter((each) => !isOfDecorators(each));
  return { module: (imports.find((each) => each.name === name) ?? imports[0])?.specifier ?? corePackage, name };
}

/** Version 7 keeps its decorators in a package of their own, once for each of TypeScript's two kinds. */
export function decoratorFor(context: Context, file: string, name: string, ...args: Expression[]): NewDecorator {
  if (!context.isV7) return { ...exportFor(context, file, name), args };
  const flavour = context.source.settingsOf(file).experimentalDecorators === false ? "es" : "legacy";
  return {
    module: importsIn(context, file).find(isOfDecorators)?.specifier ?? `${decoratorsPackage}/${flavour}`,
    name,
    args,
  };
}
