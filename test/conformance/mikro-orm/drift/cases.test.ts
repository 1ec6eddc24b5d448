import { expect, test } from "vitest";
import { leftovers } from "../leftovers";
import { bench, expectRows, insertInto, setups } from "./bench";
import { cases } from "./cases";
import { entityIn, forms, snake } from "./forms";

const classOf = (name) => name[0].toUpperCase() + name.slice(1);

function fileOf(form, name, properties, before = "") {
  const imports = JSON.stringify(properties).includes('"Owner"') ? `import { Owner } from "./owner";\n` : "";
  return [`${name}.ts`, imports + before + entityIn(form, classOf(name), properties)];
}

// Over the six setups, each case is written in each form.
test.for(setups.map((setup, turn) => ({ ...setup, turn })))(
  "MikroORM $version on $dialect: drift is where it has statements, and both ways to mend it leave none",
  { timeout: 240_000 },
  async ({ turn, ...setup }) => {
    const chosen = Object.entries(cases)
      .filter(([, { on, unless }]) => (!on || on.includes(setup.dialect)) && !unless?.(setup))
      .map(([name, it], index) => ({ name, table: snake(name), form: forms[(index + turn) % 3], ...it }));
    const owner = fileOf("decorators", "owner", {});
    const withRows = chosen.filter(({ row }) => row);
    const project = await bench(setup, {
      files: Object.fromEntries([owner, ...chosen.map((it) => fileOf(it.form, it.name, it.code, it.before))]),
      from: Object.fromEntries([owner, ...chosen.map((it) => fileOf("EntitySchema", it.name, it.database ?? it.code))]),
      sql: [
        insertInto("owner", [{ id: 1 }]),
        ...chosen.map(({ sql = "", table }) => sql.replace("$", `"${table}"`)),
        ...withRows.map(({ table, row }) => insertInto(table, [{ id: 1, ...row }])),
      ].join("\n"),
    });
    const messages = () => project.drift().map(({ message }) => message);

    const [findings, pending] = [project.drift(), await project.pending()];
    for (const { name, table, says, pends, overlooked } of chosen) {
      const ours = findings.filter(({ at }) => at.file.endsWith(`/${name}.ts`));
      const said = ours.map(({ severity, message }) => `${severity}: ${message}`).join("\n");
      expect.soft(said, name).toMatch(says ?? /^$/);
      const names = [table, ...ours.flatMap(({ message }) => message.match(/(?<=`)\w+_\w+(?=`)|adults|mood/g) ?? [])];
      const theirs = pending.filter((sql) =>
        new RegExp(`["\`](${names.join("|")})(_pals|_\\w+_(index|unique))?["\`]`).test(sql),
      );
      if (says && !overlooked?.(setup)) expect.soft(theirs.join("\n"), name).toMatch(pends ?? /./);
      else expect.soft(theirs, name).toEqual([]);
    }

    const undo = project.update();
    const left = project.drift().map(({ message, at }) => `${message}\n${project.workspace.textOf(at.file)}`);
    expect.soft(left, "after updating").toEqual([]);
    const typeCheck = setup.dialect === "postgres" && setup.version === 7;
    const failures = await project.judge(leftovers, { typeCheck });
    expect.soft(failures, "pending after updating").toEqual([]);
    undo();

    const migrate = await project.migration({ allowDataLoss: true });
    expect.soft(await migrate("up"), "pending after up").toEqual([]);
    expect.soft(messages(), "after up").toEqual([]);
    for (const { table, row, moves } of withRows) await expectRows(project, table, [row], moves);
    await migrate("down");
    for (const { table, row } of withRows) await expectRows(project, table, [row]);
  },
);
