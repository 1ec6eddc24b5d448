/** MikroORM spreads one API over several packages: each driver passes on all that the core exports. */
import type { ExternalRef } from "../../model/facts";

export const corePackage = "@mikro-orm/core";
export const decoratorsPackage = "@mikro-orm/decorators";
export const packageWord = "mikro-orm";

const drivers = "postgresql pglite mysql mariadb sqlite better-sqlite libsql mssql oracledb mongodb".split(" ");
export const driverPackages = drivers.map((name) => `@mikro-orm/${name}`);

const apiPackages = new Set([corePackage, decoratorsPackage, "@mikro-orm/knex", "@mikro-orm/sql", ...driverPackages]);

export function isApiPackage(module: string): boolean {
  return apiPackages.has(module);
}

/** The name of an export of MikroORM's, whichever of its packages it is taken from. */
export function apiName({ module, name }: ExternalRef): string | undefined {
  return isApiPackage(module) ? name : undefined;
}

/** The methods of `BaseEntity`, whose names a property cannot have. */
export const baseEntityMembers =
  `assign getSchema init isInitialized isTouched populate populated serialize setSchema toJSON
  toObject toPOJO toReference`.split(/\s+/);
