import { posix } from "node:path";
import type { Source } from "../source/source";

/** Packages whose decorators and base classes are common on entities and map nothing. */
const bystanders = new RegExp(
  `^(${[
    "class-(validator|transformer|sanitizer)(-.+)?",
    "@nestjs/(?!typeorm).+",
    "@mikro-orm/.+",
    "@(automapper|tsed|ptc-org|nestjs-query|loopback|deepkit|casl|midwayjs|tsoa|angular)/(?!typeorm|orm).+",
    "type-graphql|routing-controllers(-openapi)?|tsoa|typedi|inversify|tsyringe|mobx|events|reflect-metadata",
    "nestjs-(i18n|zod|joi|form-data|seeder|cls)|typeorm-transactional(-cls-hooked)?|typeorm-extension",
  ].join("|")})$`,
);

/** Whether code from a package that is not followed could add to a class's mapping. */
export function mayMap(source: Source, module: string, ormPackage: string, fromFile: string): boolean {
  if (module === "global" || bystanders.test(module)) return false;
  const installed = source.packages.installed(module, posix.dirname(fromFile));
  return !installed || Object.keys(installed.dependencies).some((name) => name.includes(ormPackage));
}
