import { expect, test } from "vitest";
import { applyEdits } from "../../../support/edits";
import { openWorkspace, writeFiles } from "../../../support/project";
import { head, outcomesIn, projectWith } from "./bench";

/** `at` puts a body in the service, and gives the place of its `|`. */
async function openService() {
  const dir = projectWith(7, { "service.ts": `${head()}}` });
  const workspace = await openWorkspace(dir);
  const file = `${dir}/service.ts`;
  function at(body) {
    workspace.setDocument(file, `${head()}${body.replace("|", "")}\n}\n`);
    const start = head().length + body.indexOf("|");
    return { file, start, end: start };
  }
  function declared(name, after) {
    const start = workspace.textOf(`${dir}/model.ts`).indexOf(name + after);
    return { file: `${dir}/model.ts`, start, end: start + name.length };
  }
  const bodyAfter = (edits) => applyEdits(edits, workspace.textOf)[file].slice(head().length, -3);
  return { dir, workspace, navigation: workspace.navigation, at, declared, bodyAfter };
}

const query = "em.qb(Dog, 'd').join('d.owner', 'o')";

test("completes paths, aliases and columns", async () => {
  const { workspace, at } = await openService();
  const cases = {
    "em.find(Dog, {}, { populate: ['|'] });": "owner vet breeder toys",
    "em.find(Dog, {}, { populate: ['toys.ma|ker'] });": "maker",
    "owners.findAll({ fields: ['home.|'] });": "zipCode",
    "owners.findAll({ exclude: ['work.|'] });": "zipCode",
    "em.findAll(Toy, { orderBy: { maker: { '|': 'asc' } } });": "id title toys",
    [`${query}.leftJoin('o.|', 'x');`]: "dogs",
    [`${query}.select('o.|');`]: "id fullName home work meta dogs",
    [`${query}.orderBy({ '|': 'asc' });`]: "d o id name birthYear owner vet breeder toys",
    [`${query}.where('1 < o.|');`]: "id full_name home_zip_code work meta",
    [`${query}.where("d.name = 'o.|'");`]: "",
    "em.find(Dog, { name: '|' });": "",
    "[].find(Dog, {}, { populate: ['|'] });": "",
  };
  const offered = (body) => {
    const { file, start } = at(body);
    return workspace.information.completions(file, start).map(({ label }) => label);
  };
  expect(Object.fromEntries(Object.keys(cases).map((body) => [body, offered(body).join(" ")]))).toEqual(cases);
});

test("explains and finds what a name stands for", async () => {
  const { workspace, navigation, at, declared } = await openService();
  const hover = (body) => workspace.information.hover(at(body).file, at(body).start)?.markdown;
  const definitions = (body) => navigation.definitions(at(body)).map(({ to }) => to);

  expect(hover("em.findAll(Dog, { fields: ['owner.full|Name'] });")).toMatch(
    /`Owner.fullName`[^]*`full_name` in `owner`/,
  );
  expect(hover(`${query}.where('o.full|_name > 1');`)).toContain("`Owner.fullName`");
  expect(hover(`${query}.select('|o.id');`)).toMatch(/`o` of `Owner`[^]*Inner join along `Dog.owner`\n- Not populated/);
  expect(definitions("em.findAll(Dog, { populate: ['toys.ma|ker'] });")).toEqual([declared("maker", ": ()")]);
  expect(definitions("owners.findAll({ fields: ['ho|me.zipCode'] });")).toEqual([declared("home", "?")]);
  expect(definitions("owners.findAll({ fields: ['work.zip|Code'] });")).toEqual([declared("zipCode", "?")]);
  expect(definitions(`${query}.select('|o.id');`)).toMatchObject([{ start: head().length + query.length - 3 }]);
});

test("renames a property in paths, keys and builders, and the code still runs", async () => {
  const { dir, workspace, navigation, at, declared, bodyAfter } = await openService();
  const code = (name) => `await em.findAll(Dog, { fields: ['owner.${name}'], orderBy: { owner: { ${name}: 'asc' } } });
    return ${query}.select('o.${name}').where({ 'o.${name}': 'Ann' }).execute('all', false);`;
  at(code("fullName"));
  const renamed = { at: declared("fullName", "!"), text: "wholeName" };
  const { edits, left } = navigation.planRename([renamed]);
  expect([bodyAfter(edits), left]).toEqual([code("wholeName"), []]);

  const texts = applyEdits([renamed, ...edits], workspace.textOf);
  const model = texts[`${dir}/model.ts`].replace("index + 1, fullName", "index + 1, wholeName: fullName");
  writeFiles(dir, { "model.ts": model, "service.ts": texts[`${dir}/service.ts`] });
  expect(await outcomesIn(dir, 7, ["service.ts"])).toEqual({ run: '[{"whole_name":"Ann"}]' });
});

test("renames an alias, or says why not", async () => {
  const { navigation, at, bodyAfter } = await openService();
  const rename = (body, name = "who") => {
    const result = navigation.renameInQuery(at(body), name);
    return typeof result === "string" ? result : bodyAfter(result);
  };
  const steps = (name) => `.select(['${name}.*']).where('${name}.id > 0').orderBy({ '${name}.id': 'asc' }).execute();`;
  const start = query.replace("'o'", "'|o'");
  expect(rename(start + steps("o"))).toBe(query.replace("'o'", "'who'") + steps("who"));
  expect(rename(start + steps("o"), "d")).toContain('already has "d"');
  expect(rename(`return ${start};`)).toContain("not followed");
  expect(rename(`${start}.where(text).execute();`)).toContain("only known at run time");
  expect(rename(`${start}.where({ [sql\`o.id\`]: 1 }).execute();`)).toContain("SQL that is not followed");
  expect(rename(`${start}.where('exists (select 1 where o.id > 0)').execute();`)).toContain("SQL that is not followed");
});
