import { columnsOf, type ColumnProperty } from "../../../model/entity";
import type { MemberFact } from "../../../model/facts";
import { placeOf, present } from "../../../model/values";
import type { Definition } from "../../../orm/orm";
import { alterOptions } from "../../../orm/typeorm/adopt/options";
import { findDecorator } from "../../../orm/typeorm/read/decorators";
import { removeDecorator } from "../../../orm/options";
import { offer, type Rule, type RuleFinding } from "../../rule";
import { definitionsCheckedWith } from "./data-sources";

const example = (options: string): string => `import { Column, Entity, PrimaryGeneratedColumn } from "typeorm";

@Entity()
export class Dog {
  @PrimaryGeneratedColumn() id!: number;
  @Column({ ${options} }) breeder!: string;
}
`;

/** Each with the values of `type` that had it, and what holds now. */
const droppedSettings: [name: string, types: string[], now: string][] = [
  ["busyTimeout", ["better-sqlite3"], "The option is now `timeout`."],
  ["flags", ["better-sqlite3"], "Its uses are now `readonly` and `enableWAL`."],
  ["connectorPackage", ["mysql", "mariadb"], "The driver is always `mysql2`."],
];

export const removedInV1: Rule = {
  id: "removed-in-v1",
  summary: "A mapping, a data source or a query uses something that TypeORM 1.0 removed.",
  orm: "typeorm",
  page: {
    explanation:
      "This applies to projects that have TypeORM 1.0 or later.\n\n" +
      "| Removed | What happens | Instead |\n| --- | --- | --- |\n" +
      "| `@RelationCount` | Loading the file throws | `@VirtualColumn` |\n" +
      '| `type: "sqlite"` | Creating the data source throws | `type: "better-sqlite3"` |\n' +
      "| Column option `readonly` | Ignored, so the column is updated | `update`, with the opposite value |\n" +
      "| Column options `width` and `zerofill` | Ignored | Formatting in the application |\n" +
      "| SQLite's `busyTimeout` and `flags` | Ignored | `timeout`, `readonly`, `enableWAL` |\n" +
      "| MySQL's `connectorPackage` | Ignored | Nothing: it is always `mysql2` |\n" +
      "| Lists of strings in `select` and `relations` | The query throws | Objects |\n" +
      "| Find option `join` | The query throws | `relations`, or a QueryBuilder |\n" +
      "| `findByIds`, `findOneById`, `exist` | The call throws | `findBy`, `findOneBy`, `exists` |\n" +
      "| A data source's `connect` and `close` | The call throws | `initialize`, `destroy` |\n" +
      "| `getRepository`, `getManager`, `getConnection` and other functions | The call throws | A `DataSource` |\n" +
      "| `onConflict`, `printSql`, `setNativeParameters`, `loadRelationCountAndMap` | The call throws | " +
      "`orUpdate`, `getSql`, `setParameters`, `@VirtualColumn` |\n\n" +
      "Queries and calls are not reported in a project that patches TypeORM.\n\n" +
      "`npx @typeorm/codemod v1` rewrites the rest of an application.",
    wrong: example("readonly: true"),
    right: example("update: false"),
  },
  check(entity, context) {
    if ((context.unit.info.ormVersion?.[0] ?? 0) < 1) return [];
    return [
      ...columnsOf(entity).flatMap(columnFindings),
      ...entity.members.flatMap(countFindings),
      ...definitionsCheckedWith(entity, context).flatMap(settingFindings),
    ];
  },
};

function columnFindings(column: ColumnProperty): RuleFinding[] {
  const { options, decorator, doubt } = column;
  return ["readonly", "width", "zerofill"].flatMap((name): RuleFinding[] => {
    const value = present(options.entries.get(name));
    if (value?.kind !== "literal" || doubt) return [];
    const guards = name === "readonly" && Boolean(value.value) && !options.entries.has("update");
    const fixes = guards
      ? offer("Change to update: false", alterOptions(column, { readonly: undefined, update: false }))
      : offer(`Remove ${name}`, alterOptions(column, { [name]: undefined }));
    return [
      {
        // The other two only told the server how to display a number, and code that must also suit 0.3 needs them.
        severity: guards ? "warning" : "hint",
        message: `TypeORM 1.0 removed the column option \`${name}\`, and ignores it${guards ? ", so the column is updated like any other" : ""}.`,
        at: placeOf(value, decorator),
        subject: name,
        fixes: fixes.map((fix) => ({ ...fix, safe: name === "readonly" })),
      },
    ];
  });
}

function countFindings(member: MemberFact): RuleFinding[] {
  const decorator = findDecorator(member, "RelationCount");
  if (!decorator || decorator.condition) return [];
  return [
    {
      severity: "error",
      message: "TypeORM 1.0 removed `@RelationCount` in favour of `@VirtualColumn`. Loading the file throws.",
      at: decorator.nameAt,
      fixes: offer("Remove @RelationCount", removeDecorator(decorator)),
    },
  ];
}

function settingFindings({ options: { entries } }: Definition): RuleFinding[] {
  const type = entries.get("type");
  if (type?.kind !== "literal") return [];
  if (type.value === "sqlite") {
    // Anything of another length is a name or an expression, which may stand for more than this.
    const isSpeltOut = type.at.end - type.at.start === '"sqlite"'.length && !type.at.file.endsWith(".json");
    return [
      {
        severity: "error",
        message:
          "TypeORM 1.0 removed the `sqlite` driver in favour of `better-sqlite3`. Creating the data source throws.",
        at: type.at,
        fixes: isSpeltOut
          ? offer("Change to better-sqlite3", [{ kind: "set-value", at: type.at, value: "better-sqlite3" }])
          : [],
      },
    ];
  }
  return droppedSettings.flatMap(([name, types, now]): RuleFinding[] => {
    const value = types.includes(String(type.value)) ? present(entries.get(name)) : undefined;
    const message = `TypeORM 1.0 removed the data source option \`${name}\`, and ignores it. ${now}`;
    return value && value.kind !== "unknown" ? [{ severity: "warning", message, at: value.at, fixes: [] }] : [];
  });
}
