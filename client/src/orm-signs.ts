/** What gives away an ORM, judged from text alone so that no server has to run. Forks and `@nestjs/typeorm` count. */
const ORM_PACKAGE = String.raw`(?:(?:@[\w.-]+/)?typeorm|@mikro-orm/[\w-]+)`;
const dependency = new RegExp(String.raw`"${ORM_PACKAGE}"\s*:|"npm:${ORM_PACKAGE}[@"]`);
const moduleImport = new RegExp(String.raw`\b(?:from|require\()\s*["']${ORM_PACKAGE}["'/]`);

/** The text is not parsed, so a manifest with a merge conflict or a byte-order mark still counts. */
export function dependsOnOrm(manifest: string): boolean {
  return dependency.test(manifest);
}

export function importsOrm(source: string): boolean {
  return moduleImport.test(source);
}
