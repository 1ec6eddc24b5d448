import { installPackage } from "../support/install-package.mjs";

for (const version of ["v6", "v7"]) installPackage(new URL(version, import.meta.url));
