import type { Entity } from "../../../model/entity";
import type { TestRequest } from "../../scaffolder";
import type { NewFile } from "../../scaffolds/new-file";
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
import type { ScaffoldContext } from "./context";
import { neededValues } from "./needed-values";
import { parentsOf } from "./parents";
import { keyColumns } from "./repository";
import { testDataSource } from "./test-data-source";

const locals = ["address", "database", "runner", "manager", "repository", "saved", "found", "linked"];

function saving(row: Row, isSubject: boolean, request: TestRequest, file: NewFile): string[] {
  const { entity, variable, values, missing } = row;
  if (isSubject) return valueLines(row, request, file, inTest, `const ${variable} = await repository.save(`, ");");
  const type = file.nameOf(entity.ref, "value");
  const start = `${inTest}const ${variable} = await manager.save(`;
  if (values.length + missing.length === 0) return file.list(start, [`manager.create(${type})`], ");");
  return [start, ...valueLines(row, request, file, `${inTest}\t`, `manager.create(${type}, `, "),"), `${inTest});`];
}

export function repositoryTest(request: TestRequest, context: ScaffoldContext): { text: string; notes: string[] } {
  const { entity, repository } = request;
  const file = testFile(request, locals);
  const dataSource = testDataSource(entity, file, context);
  const typeOf = ({ ref }: Entity): string => file.nameOf(ref, "value");
  const needs: Needs = {
    typeOf,
    parentsOf: (each) => parentsOf(each, context),
    valuesOf: (each, table) => neededValues(each, table, context),
  };
  const checks: Checks = {
    keyOf: keyColumns,
    isGenerated: (key) => key.kind === "column" && Boolean(key.generation),
    count: () => `manager.countBy(${typeOf(entity)}`,
    takesEntities: false,
  };
  const rows = entity.kind === "view" ? [] : rowsFor(entity, file, context, needs);
  const subject = rows.at(-1);
  const body = subject
    ? [
        ...rows.flatMap((row) => saving(row, row === subject, request, file)),
        ...checking(subject, request, file, checks),
      ]
    : [
        `${inTest}const found = await repository.find({ take: 1 });`,
        "",
        ...equality(request, file)("found.length <= 1", "true"),
      ];
  const suite = suiteLines(request, file, {
    before: ["await database.initialize();"],
    after: ["if (database.isInitialized) await database.destroy();"],
    begin: ["const runner = database.createQueryRunner();", "await runner.startTransaction();"],
    body: [
      `${inTest}const { manager } = runner;`,
      ...file.list(`${inTest}const repository = new ${file.nameOf(repository, "value")}(`, ["manager"], ");"),
      "",
      ...body,
    ],
    end: "await runner.rollbackTransaction().finally(() => runner.release());",
  });
  return { text: file.finish([...dataSource.lines, "", ...suite]), notes: notesOn(rows, dataSource.notes) };
}
