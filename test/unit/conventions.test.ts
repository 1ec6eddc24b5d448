import { describe, expect, test } from "vitest";
import { defaultConventions } from "../../server/src/model/conventions";
import { conventionsIn } from "../../server/src/workspace/conventions/conventions";
import { analyse } from "../support/implied";
import { tempProject } from "../support/project";

function conventions(written) {
  const dir = tempProject(written);
  return conventionsIn(`${dir}/src/entities`, analyse(dir));
}

const entity = (name) => `import { Entity } from "typeorm";\n@Entity()\nexport class ${name} {}\n`;
const terse = `// It's "terse";
import { Column, Entity } from 'typeorm'

@Entity({
    name: 'dog'
})
export class Dog {
    @Column({ name: 'a_rather_long_name_for_a_column', length: 200, nullable: true, unique: true })
    name!: string
}
`;
const { style: usual } = defaultConventions;

test("a project that shows nothing gets the defaults", () => {
  expect(conventions({})).toEqual(defaultConventions);
});

describe("formatting", () => {
  const expected = { ...usual, quote: "'", semicolons: false, indent: "    ", width: 100 };
  const overrides = [
    { files: "*.ts", options: { tabWidth: 4 } },
    { files: ["src/**/*.ts"], excludeFiles: "src/entities/**", options: { tabWidth: 8 } },
  ];
  const options = { singleQuote: true, semi: false, printWidth: 100, overrides };
  const json = JSON.stringify(options, null, 2);
  const yaml = `# Ours\nsingleQuote: true # always\nsemi: false\nprintWidth: 100\noverrides:
- files:\n    - "*.md"\n    - '*.ts'\n  options:\n    tabWidth: 4\n- files: ["*.json"]\n  options: { tabWidth: 8 }\n`;
  const toml = `singleQuote = true\nsemi = false # none\nprintWidth = 100\n[[overrides]]\nfiles = "*.ts"\n[overrides.options]\ntabWidth = 4\n`;
  const biome = `// Ours\n{ "formatter": { "indentStyle": "space", "lineWidth": 100 },
    "javascript": { "formatter": { "quoteStyle": "single", "semicolons": "asNeeded" } },
    "overrides": [{ "includes": ["src/**", "!*.js"], "formatter": { "indentWidth": 4 } }] }`;
  const saves = [
    (text) => text,
    (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`,
    (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  ];

  test.each([
    [".prettierrc", `// Ours\n${json}`],
    [".prettierrc", yaml],
    [".prettierrc.yml", yaml],
    [".prettierrc.json5", "{ singleQuote: true, semi: false, printWidth: 100, 'tabWidth': 4, /* end */ }"],
    [".prettierrc.toml", toml],
    ["package.json", JSON.stringify({ prettier: options })],
    ["prettier.config.cjs", `throw new Error("run");\nmodule.exports = ${json};`],
    ["prettier.config.ts", `const config = ${json} satisfies Config;\nexport default config;`],
    ["biome.jsonc", biome],
  ])("follows %s, however it is saved", (name, text) => {
    for (const save of saves) expect(conventions({ [name]: save(text) }).style).toEqual(expected);
  });

  test("follows the nearest section of .editorconfig, unless Prettier's config says otherwise", () => {
    const files = {
      ".editorconfig": "root = true\n[*]\nindent_size = 8\nend_of_line = CRLF\n[*.md]\nindent_style = tab\n",
      "src/.editorconfig": "\ufeff; Ours\r\n[**.{js,ts}]\r\nindent_size = 3\r\nmax_line_length = 90\r\n",
    };
    const style = { ...usual, indent: "   ", lineEnd: "\r\n", width: 90 };
    expect(conventions(files).style).toEqual(style);
    expect(conventions({ ...files, ".prettierrc": "useTabs: true" }).style).toEqual({ ...style, indent: "\t" });
  });

  test("follows the entities where no config says, or one cannot be read", () => {
    const files = { "src/dog.ts": terse.replaceAll("\n", "\r\n"), "src/main.ts": 'import a from "a";\n' };
    const style = { ...expected, trailingCommas: false, lineEnd: "\r\n" };
    expect(conventions(files).style).toEqual(style);
    expect(conventions({ ...files, ".prettierrc": '"@company/prettier-config"' }).style).toEqual(style);
    const partly = 'module.exports = { ...require("shared"), semi: true };';
    expect(conventions({ ...files, ".prettierrc.js": partly }).style).toEqual({ ...style, semicolons: true });
    expect(conventions({ ...files, ".prettierrc": "{}" }).style).toEqual(usual);
  });

  test.each(["{ ]", "tabWidth: -3\nprintWidth: wide", "\0\0", "- - :"])("survives the config %j", (text) => {
    expect(conventions({ ".prettierrc": text }).style).toEqual(usual);
  });
});

const finding = `import { DataSource } from "typeorm";
  export default new DataSource({ type: "sqlite", database: "a.db", entities: [__dirname + "/**/*.model{.ts,.js}"] });`;

test.each([
  [{ "src/DogToy.ts": entity("DogToy") }, "pascal", ""],
  [{ "src/dog.entity.ts": entity("Dog"), "src/dog_toy.entity.ts": entity("DogToy") }, "snake", ".entity"],
  [{ "src/dog.ts": entity("Dog"), "src/dataSource.ts": "" }, "camel", ""],
  [{ "src/entities/dog.ts": entity("Dog"), "old/A.ts": entity("A"), "old/B.ts": entity("B") }, "kebab", ""],
  [{ "src/db.ts": finding }, "kebab", ".model"],
  [{ "package.json": '{ "dependencies": { "@nestjs/typeorm": "11" } }' }, "kebab", ".entity"],
])("names files as the project does: %#", (files, letterCase, suffix) => {
  expect(conventions(files).fileNaming).toEqual({ case: letterCase, suffix });
});

test.each([
  ["module", {}, "", ".js"],
  ["module", { module: "esnext", moduleResolution: "bundler" }, "", ""],
  ["module", {}, 'import a from "./a";', ""],
  ["module", { module: "nodenext" }, 'import a from "./a";', ".js"],
  ["commonjs", { module: "nodenext" }, "", ""],
  ["commonjs", {}, 'import a from "./a.js";', ".js"],
])("in a %s package with %j and the neighbour %j, imports end in %j", (type, compilerOptions, neighbour, expected) => {
  const files = {
    "package.json": JSON.stringify({ type }),
    "tsconfig.json": JSON.stringify({ compilerOptions }),
    "src/main.ts": neighbour,
  };
  expect(conventions(files).importExtension).toBe(expected);
});
