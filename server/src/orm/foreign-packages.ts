import { posix } from "node:path";
import type { Source } from "../source/source";

/** Packages whose decorators and base classes are common on entities and map nothing. */
const bystanders = new RegExp(
  `^(${[
    "class-(validator|transformer|sanitizer)(-.+)?",
    "@nestjs/(?!typeorm).+",
    "@mikro-orm/.+|mikro-orm-.+|@ngneat/.+",
    "@(automapper|tsed|ptc-org|nestjs-query|loopback|deepkit|casl|midwayjs|tsoa|angular)/(?!typeorm|orm).+",
    "type-graphql|routing-controllers(-openapi)?|tsoa|typedi|inversify|tsyringe|mobx|events|reflect-metadata",
    "nestjs-(i18n|zod|joi|form-data|seeder|cls)|typeorm-transactional(-cls-hooked)?|typeorm-extension",
  ].join("|")})$`,
);

/** Whether a package is an ORM, supported here or not. */
export function isOrmPackage(module: string): boolean {
  return /^(typeorm|@mikro-orm\/.+|sequelize-typescript|@nestjs\/mongoose)$/.test(module);
}

/**
 * Tells from the text alone whether a class may have an ORM's decorator. Most decorated classes are services and
 * components, and parsing them would be most of the work on a large project.
 */
export function mayDecorateClass(text: string): boolean {
  const lastClass = [...text.matchAll(/\bclass\s+[\p{L}_${]/gu)].at(-1);
  if (!lastClass) return false;
  const code = text.slice(0, lastClass.index).replace(/^[ \t]*(\/\/|\/?\*(?!.*\*\/.*@)).*/gm, "");
  const harmless = [...code.matchAll(/import\s*\{([^}]*)\}\s*from\s*["']((?:@[^/"']+\/)?[^/"']+)/g)]
    .filter(([, , module = ""]) => bystanders.test(module))
    .flatMap(([, names = ""]) => names.split(",").map((name) => name.trim().split(/\s+/).at(-1)));
  return [...code.matchAll(/(?<!["'\w])@([\w$]+|\()/g)].some(([, name]) => !harmless.includes(name));
}

/** Whether code from a package that is not followed could add to a class's mapping. */
export function mayMap(source: Source, module: string, ormPackage: string, fromFile: string): boolean {
  if (module === "global" || bystanders.test(module)) return false;
  const installed = source.packages.installed(module, posix.dirname(fromFile));
  return !installed || Object.keys(installed.dependencies).some((name) => name.includes(ormPackage));
}
