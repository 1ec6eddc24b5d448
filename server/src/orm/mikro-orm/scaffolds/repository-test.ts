import type { TestRequest } from "../../scaffolder";
import {
  checking,
  equality,
  inTest,
  notesOn,
  suiteLines,
  testFile,
  valueLines,
  type Checks,
} from "../../scaffolds/repository-test";
import { rowsFor, type Needs, type Row } from "../../scaffolds/rows";
import { primaryProperties } from "../schema/columns";
import type { ScaffoldContext } from "./context";
import { neededValues, parentsOf } from "./needs";
import { rowTypeOf, valueOf } from "./repository";
import { testOrm } from "./test-orm";

const locals = ["address", "connect", "orm", "em", "repository", "saved", "found", "linked"];

export function repositoryTest(request: TestRequest, context: ScaffoldContext): { text: string; notes: string[] } {
  const { entity, repository } = request;
  const file = testFile(request, locals);
  const orm = testOrm(entity, file, context);
  const needs: Needs = {
    typeOf: (each) => rowTypeOf(each, file, context),
    parentsOf: (each) => parentsOf(each, context),
    valuesOf: (each) => neededValues(each, context),
  };
  const checks: Checks = {
    keyOf: primaryProperties,
    isGenerated: ({ kind, path }) =>
      kind === "column" && !neededValues(entity, context).some((each) => each.path === path),
    count: () => `em.count(${valueOf(entity, file, context)}`,
    takesEntities: true,
  };
  const savingParent = (row: Row): string[] => [
    `${inTest}const ${row.variable} = em.create(`,
    `${inTest}\t${valueOf(row.entity, file, context)},`,
    ...valueLines(row, request, file, `${inTest}\t`, "", ","),
    `${inTest}\t{ partial: true },`,
    `${inTest});`,
    `${inTest}await em.persist(${row.variable}).flush();`,
  ];
  const rows = entity.kind === "view" ? [] : rowsFor(entity, file, context, needs);
  const subject = rows.at(-1);
  const body = subject
    ? [
        ...rows.slice(0, -1).flatMap(savingParent),
        ...valueLines(subject, request, file, inTest, "const saved = await repository.create(", ");"),
        `${inTest}// So that it is read from the database, and not from memory.`,
        `${inTest}em.clear();`,
        ...checking(subject, request, file, checks),
      ]
    : [
        `${inTest}const found = await repository.find({}, 1);`,
        "",
        ...equality(request, file)("found.length <= 1", "true"),
      ];
  const suite = suiteLines(request, file, {
    before: orm.start,
    after: ["await orm?.close();"],
    begin: ["const em = orm.em.fork();", "await em.begin();"],
    body: [
      ...file.list(`${inTest}const repository = new ${file.nameOf(repository, "value")}(`, ["em"], ");"),
      "",
      ...body,
    ],
    end: "await em.rollback();",
  });
  return { text: file.finish([...orm.lines, "", ...suite]), notes: notesOn(rows, orm.notes) };
}
