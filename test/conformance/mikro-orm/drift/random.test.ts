/** The random drift that TypeORM is judged on, with many models to a database. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { kinds, randomDrift } from "../../drift/random-drift";
import { leftovers } from "../leftovers";
import { bench, expectRows, insertInto, setups } from "./bench";
import { entityIn, forms, snake } from "./forms";

const seed = Number(process.env.CONFORMANCE_SEED ?? 1);
const numRuns = Number(process.env.CONFORMANCE_MODELS ?? 3);

const types = {
  short: { type: "string", length: 20 },
  long: { type: "string", length: 80 },
  small: { type: "smallint" },
  int: { type: "integer" },
  money: { type: "decimal", precision: 8, scale: 2 },
  fine: { type: "decimal", precision: 12, scale: 4 },
  two: { items: ["x", "y"] },
  // Version 6 misreads more than two values on SQLite.
  three: { items: ["y", "x"] },
};

const storedName = ({ name, stored }) => stored ?? snake(name);
const classOf = (model, index) => `M${model}e${index}`;

function propertiesOf({ columns, parent, linked }, previous, dialect) {
  const scalars = columns.map(({ name, stored, kind, nullable, default: choice, constraint }) => {
    const value = choice === undefined ? undefined : JSON.parse(kinds[kind].defaults[choice]);
    // MariaDB gives a decimal's default back with all of its digits, which version 6 compares as text.
    const given =
      dialect === "mariadb" && types[kind].scale && value !== undefined
        ? { defaultRaw: value.toFixed(types[kind].scale) }
        : { default: value };
    return [
      name,
      {
        ...types[kind],
        fieldName: stored,
        nullable: nullable || undefined,
        ...given,
        ...(constraint && { [constraint]: true }),
      },
    ];
  });
  const key = parent && {
    kind: "ManyToOne",
    to: previous,
    nullable: parent.nullable || undefined,
    deleteRule: parent.onDelete.toLowerCase(),
    createForeignKeyConstraint: parent.constrained ? undefined : false,
  };
  return {
    ...Object.fromEntries(scalars),
    ...(key && { parent: key }),
    ...(linked && { links: { kind: "ManyToMany", to: previous } }),
  };
}

function filesOf(models, side, dialect, formOf) {
  const fileOf = ({ sides }, model) =>
    sides[side].map((spec, index) =>
      entityIn(formOf(model), classOf(model, index), propertiesOf(spec, classOf(model, index - 1), dialect)),
    );
  return Object.fromEntries(models.map((each, model) => [`model${model}.ts`, fileOf(each, model).join("\n")]));
}

function tablesOf({ sides }, model) {
  return sides.database.flatMap(({ columns, parent, linked }, index) => {
    const [name, previous] = [index, index - 1].map((at) => classOf(model, at).toLowerCase());
    const rows = [1, 2].map((n) => ({
      id: n,
      ...Object.fromEntries(columns.map((column) => [storedName(column), kinds[column.kind].value(n)])),
      ...(parent && { parent_id: n }),
    }));
    const inCode = (column) => sides.code[index].columns.find((other) => other.name === column.name);
    const moves = Object.fromEntries(
      columns.map((column) => [storedName(column), inCode(column) && storedName(inCode(column))]),
    );
    const links = { name: `${name}_links`, rows: [{ [`${name}_id`]: 1, [`${previous}_id`]: 2 }], moves: {} };
    return [{ name, rows, moves }, ...(linked ? [links] : [])];
  });
}

test.for(setups.map((setup, turn) => ({ ...setup, turn })))(
  "MikroORM $version on $dialect: random drift is reported, and our fixes and our migration each mend it",
  { timeout: 240_000 },
  async ({ turn, ...setup }) => {
    const models = fc.sample(randomDrift, { seed: seed + turn, numRuns });
    const tables = models.flatMap(tablesOf);
    const project = await bench(setup, {
      files: filesOf(models, "code", setup.dialect, (model) => forms[model % 3]),
      from: filesOf(models, "database", setup.dialect, () => "EntitySchema"),
      sql: tables.map(({ name, rows }) => insertInto(name, rows)).join(""),
    });
    const messages = () => project.drift().map(({ message }) => message);

    const [found, pending] = [messages(), await project.pending()];
    for (const [model, { changes }] of models.entries()) {
      const ours = found.filter((message) => message.includes(`\`M${model}e`));
      expect.soft(ours.length, ours.join("\n")).toBeLessThanOrEqual(changes.length);
      for (const { index, subject, how } of changes) {
        const entity = classOf(model, index);
        const isReported = ours.some(
          (it) => it.includes(entity) && (it.includes(subject) || it.includes(snake(subject))),
        );
        // On SQLite, MikroORM has one type for texts of all lengths and one for small and large integers.
        if (how !== "type" || setup.dialect !== "sqlite")
          expect.soft(isReported, `${how} of ${entity}.${subject}`).toBe(true);
      }
    }
    for (const sql of pending) {
      const table = /m\d+e\d/.exec(sql)?.[0];
      if (table)
        expect
          .soft(
            found.some((message) => message.includes(`\`${table}`)),
            sql,
          )
          .toBe(true);
    }

    const undo = project.update();
    for (let left = project.drift(), rounds = left.length; left.length > 0 && rounds-- > 0; left = project.drift()) {
      // An update removes no property, so that takes its fix.
      expect(left[0].fixes.at(-1)?.title, `${left[0].message}\n${project.workspace.textOf(left[0].at.file)}`).toMatch(
        /^Remove the property/,
      );
      project.apply(project.workspace.editsFor(left[0].fixes.at(-1)));
    }
    expect.soft(messages(), "after the fixes").toEqual([]);
    expect.soft(await project.judge(leftovers)).toEqual([]);
    undo();

    const migrate = await project.migration({ allowDataLoss: true });
    expect.soft(await migrate("up"), "pending after up").toEqual([]);
    expect.soft(messages(), "after up").toEqual([]);
    for (const { name, rows, moves } of tables) await expectRows(project, name, rows, moves);
    await migrate("down");
    for (const { name, rows, moves } of tables) {
      const dropped = Object.entries(moves).filter(([, to]) => to === undefined);
      await expectRows(project, name, rows, Object.fromEntries(dropped));
    }
    expect.soft(messages().sort(), "after down").toEqual(found.sort());
  },
);
