import { expect, test } from "vitest";
import { refusing, runCli } from "../support/cli";
import { MARKUP, shelter, shelterDrift, shelterSchema } from "../support/diagrams";
import { openWorkspace, tempProject } from "../support/project";
import { runSql } from "../support/sqlite";

const diagram = (cwd, ...args) => runCli(cwd, "diagram", ...args);
const printing = (text) => ({ status: 0, stderr: "", stdout: expect.stringContaining(text) });

test("prints each format, and marks drift only against the database that it is given", () => {
  const dir = tempProject(shelter);
  runSql(`${dir}/shelter.sqlite`, shelterSchema + shelterDrift);
  expect(diagram(dir)).toMatchObject(printing('"Owner" ||..o{ "Invoice" : "owner"'));
  expect(diagram(dir, "--format", "dbml", "--db", "sqlite:shelter.sqlite")).toMatchObject(
    printing("Note: 'entity Invoice, only in the code'"),
  );
  const svg = diagram(dir, "--format", "svg", "--around", "chips", "--detail", "names");
  expect(svg).toMatchObject(printing('<svg xmlns="http://www.w3.org/2000/svg"'));
  expect([...svg.stdout.matchAll(/font-size="14"[^>]*>(\w+)/g)].map(([, name]) => name)).toEqual(["Pet", "Chip"]);
});

test("draws the database where there are no entities", () => {
  const dir = tempProject();
  runSql(`${dir}/app.db`, shelterSchema);
  expect(diagram(dir, "--db", "sqlite:app.db")).toMatchObject(printing('"pets" ||--o| "chips" : "pet_id"'));
});

test("fails without anything to draw, and without the database that it was given", () => {
  expect(diagram(tempProject())).toMatchObject(refusing("To draw a database, pass --db"));
  expect(diagram(tempProject(shelter), "--db", "sqlite:missing.db")).toMatchObject(refusing("missing.db"));
});

test("names that hold quotes, markup and line breaks stay text in every format", async () => {
  const dir = tempProject();
  const quoted = (name) => `"${name.replaceAll('"', '""')}"`;
  const [table, column] = [quoted(MARKUP), quoted('a\\"\n}%%{init}%%</text>&\u0001')];
  runSql(
    `${dir}/app.db`,
    `CREATE TABLE ${table} (${column} integer PRIMARY KEY); CREATE TABLE b (${column} integer REFERENCES ${table})`,
  );
  const workspace = await openWorkspace(dir, { overrides: { url: `sqlite:${dir}/app.db` } });
  const request = { of: { connection: workspace.connections()[0]!.id }, canvas: "" };

  const svg = await workspace.diagrams.write(request, "svg");
  const tags = new Set([...svg.matchAll(/<(\w+)/g)].map(([, tag]) => tag));
  expect([...tags].sort()).toEqual(["circle", "g", "path", "rect", "svg", "text", "title"]);
  expect(svg).toContain(">&#60;img src=x onerror=&#34;alert('1')&#34;&#62;</text>");
  expect(svg.split("</text>")).toHaveLength(svg.split("<text").length);
  expect(svg).not.toMatch(/&(?!#)|[^\P{Cc}\n]/u);

  expect(await workspace.diagrams.write(request, "mermaid")).toMatchInlineSnapshot(`
    "erDiagram
      "#60;img src#61;x onerror#61;#34;alert(#39;1#39;)#34;#62;" {
        integer a_______init_____text___ PK "a#92;#34;#8629;#125;#37;#37;#123;init#125;#37;#37;#60;#47;text#62;#38;#65533;"
      }
      "b" {
        integer a_______init_____text___ FK "a#92;#34;#8629;#125;#37;#37;#123;init#125;#37;#37;#60;#47;text#62;#38;#65533;, nullable"
      }
      "#60;img src#61;x onerror#61;#34;alert(#39;1#39;)#34;#62;" |o--o{ "b" : "a#92;#34;#8629;#125;#37;#37;#123;init#125;#37;#37;#60;#47;text#62;#38;#65533;"
    "
  `);
  expect(await workspace.diagrams.write(request, "dbml")).toMatchInlineSnapshot(`
    "Table "<img src=x onerror=\\"alert('1')\\">" {
      "a\\\\\\"\\u000a}%%{init}%%</text>&\\u0001" integer [pk, not null]
    }

    Table "b" {
      "a\\\\\\"\\u000a}%%{init}%%</text>&\\u0001" integer
    }

    Ref: "b"."a\\\\\\"\\u000a}%%{init}%%</text>&\\u0001" > "<img src=x onerror=\\"alert('1')\\">"."a\\\\\\"\\u000a}%%{init}%%</text>&\\u0001"
    "
  `);
});
