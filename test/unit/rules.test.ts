import { expect, onTestFinished, test, vi } from "vitest";
import { rules } from "../../server/src/rules/rules";
import { findingsOf, openWorkspace, tempProject } from "../support/project";
import { entity, withImports } from "../support/entities";

const dog = withImports(
  `import { Toy } from "./toy";\n${entity("Dog", "@OneToMany(() => Toy, (toy) => toy.dog) toys!: Toy[];")}`,
);
const toy = (body: string) => withImports(`import { Dog } from "./dog";\n${entity("Toy", body)}`);
const relation = "@ManyToOne(() => Dog) dog!: Dog | null;";
const summary = (workspace) => findingsOf(workspace).map(({ rule, at }) => `${at.file.split("/").at(-1)} ${rule}`);

test("an edit in one file updates the findings in those that depend on it", async () => {
  const dir = tempProject({ "dog.ts": dog, "toy.ts": toy(relation) });
  const workspace = await openWorkspace(dir);
  const after = (text?: string) => (workspace.setDocument(`${dir}/toy.ts`, text), summary(workspace));

  expect(summary(workspace)).toEqual([]);
  expect(after(toy("@Column() dog!: number;"))).toEqual(["dog.ts inverse-side-not-a-relation"]);
  expect(after(toy(relation).replace("@Entity()", ""))).toEqual(["dog.ts entity-not-registered"]);
  expect(after(undefined)).toEqual([]);
});

test("a half-typed class silences what depends on it, and nothing else", async () => {
  const cat = withImports("@Entity() export class Cat {}");
  const workspace = await openWorkspace(
    tempProject({ "dog.ts": dog, "toy.ts": toy("@ManyToOne(() => Dog, dog!: "), "cat.ts": cat }),
  );
  expect(summary(workspace)).toEqual(["cat.ts missing-primary-key"]);
});

test("a rule that throws costs only its own findings", async () => {
  const spy = vi.spyOn(rules[0], "check").mockImplementation(() => {
    throw new Error("broken");
  });
  onTestFinished(() => spy.mockRestore());
  const workspace = await openWorkspace(tempProject({ "dog.ts": dog, "toy.ts": toy("") }));
  expect(summary(workspace)).toEqual(["dog.ts inverse-side-not-a-relation"]);
  expect(workspace.check().problems[0]).toMatchObject({ code: "rule-failed" });
});

test.each([
  ["postgres", "string[]", ["varchar[]", "jsonb", "simple-array"]],
  ["postgres", "Date | null", ["timestamp", "timestamptz"]],
  ["mysql", "number[]", ["json"]],
  ["mariadb", "Buffer | null", ["blob"]],
  [undefined, "Date | null", ["Date"]],
])("on %s, %s is offered %j", async (dialect, type, labels) => {
  const dir = tempProject({ "dog.ts": withImports(entity("Dog", `@Column() a!: ${type};`)) });
  const [{ fixes }] = findingsOf(await openWorkspace(dir, { overrides: { dialect } }));
  const extraction = type.endsWith("[]") ? ["Extract into the child entity DogA"] : [];
  const retypings = labels.map((label) => `Set the column type to ${label}`);
  expect(fixes.map(({ title }) => title)).toEqual([...retypings, ...extraction]);
});
