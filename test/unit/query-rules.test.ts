import { expect, test } from "vitest";
import { blog } from "../support/blog";
import { findingsOf, openWorkspace, tempProject } from "../support/project";
import { withImports } from "../support/entities";
import { runSql } from "../support/sqlite";
import { tempDatabasePath } from "../support/temp-database";

const model = `${blog}
@Entity() @TableInheritance({ column: { type: "varchar", name: "kind" } })
export class Pet { @PrimaryGeneratedColumn() id!: number; }
@ChildEntity() export class Cat extends Pet { @Column() lives!: number; }
@ViewEntity({ expression: "SELECT 1 AS n, 2 AS m" }) export class Tally { @ViewColumn() n!: number; }
@Entity() export class Vague extends somewhere() { @PrimaryGeneratedColumn() id!: number; }`;

const head = `import { Brackets, DataSource, Raw, Repository, SelectQueryBuilder } from "typeorm";
import { Pet, Post, Role, Tally, User, Vague } from "./model";
const ALIAS = "u";
export function f(db: DataSource, users: Repository<User>, given: SelectQueryBuilder<User>, x: any, text: string,
  n: number, role: Role, column: string, names: string[], req: any) {
  const q = users.createQueryBuilder("u");`;

/**
 * A line is a case, with its findings after `==>`: the last word of each rule, and the text that it marks.
 * `´` and `#{` stand for the marks of a template.
 */
async function expectFindings(lines: string, overrides = {}) {
  const cases = lines.trim().split(/\n\s*/);
  const codeOf = (line) => line.split(" ==> ")[0].replaceAll("´", "`").replaceAll("#{", "${");
  const files = Object.fromEntries(cases.map((line, index) => [`case${index}.ts`, `${head}\n${codeOf(line)}\n}`]));
  const dir = tempProject({ "model.ts": withImports(model), ...files });
  const workspace = await openWorkspace(dir, { overrides: { dialect: "sqlite", ...overrides } });
  expect(workspace.check().problems.filter(({ code }) => code !== "db-unavailable")).toEqual([]);
  const findings = findingsOf(workspace).filter(({ rule }) => /^(qb|limit)-/.test(rule));
  const found = cases.map((line, index) => {
    const own = findings.filter(({ at }) => at.file.endsWith(`/case${index}.ts`));
    const marks = own.map(({ rule, text }) => `${rule.split("-").at(-1)} ${text}`).join(", ");
    return line.split(" ==> ")[0] + (marks && ` ==> ${marks}`);
  });
  expect(found).toEqual(cases);
}

test("checks properties and aliases, where it is sure of them", () =>
  expectFindings(`
    q.select(["u.id", "u.posts", "u.home"]).getMany(); ==> property posts, property home
    q.leftJoin("u.posts", "p", "p.titel = 1").orderBy({ "p.vews": "ASC" }); ==> property titel, property vews
    q.where(x ? "u.a = 1" : ´#{ALIAS}.b = 1´); ==> property a, property b
    q.where('"u"."nmae" = 1 AND "u"."birthYear" = 1'); ==> property nmae, substituted "u"."birthYear"
    given.where(´#{given.alias}.nmae = 1 AND z.id = 1´).getMany(); ==> property nmae
    users.createQueryBuilder(text).where(´#{text}.nmae = 1 AND z.id = 1´).getMany(); ==> property nmae
    users.createQueryBuilder().where("User.nmae = 1"); ==> property nmae
    q.addSelect((s) => s.select("p.x").from(Post, "p").where("p.id = u.y AND z.id = 1"), "n").getMany(); ==> property x, property y, relation z
    q.where(´u.#{text} = 1 AND u.name#{text} = 1 AND #{text}.id = 1 AND u.* AND x.f(1) AND 1.5::x.y´).getMany();
    q.where("u.id IN (SELECT u.other FROM elsewhere u) -- z.id").getMany();
    db.createQueryBuilder(Pet, "p").where("p.lives = 1 AND p.kind = 'Cat'").getMany();
    db.createQueryBuilder(Tally, "t").where("t.m = 1").getMany();
    db.createQueryBuilder(Vague, "v").leftJoin("v.any", "a").where("v.other = a.thing").getMany();
    if (x) q.leftJoin(Post, "j"); else q.leftJoin(Pet, "j"); q.where("j.lives = j.title").getMany();
    q.where("user.id = 1").getMany(); ==> relation user
    q.leftJoin("u.name", "a").leftJoin("u.posts.tags", "b").leftJoin("z.posts", "c").getMany(); ==> relation name, relation posts.tags, relation z
    q.leftJoin("p.tags", "t").leftJoin("u.posts", "p").getMany(); ==> relation p
    x(q); q.where("z.id = :z").getMany();
    return q.where("z.id = :z");
    q.where("z.id = 1").getQuery();
    q.leftJoin("raw_table", "r").leftJoin("(SELECT 1)", "d", "TRUE LEFT JOIN LATERAL (SELECT 1) l ON r.a = l.b").getMany();
    q.where(´EXISTS (#{text} WHERE f.id = u.id)´).getMany();
    q.update().set({ name: () => "o.name FROM other o" }).where("o.id = users.id").execute();
    q.where("EXTRACT(YEAR FROM z.id) = 1").getMany(); ==> relation z
    q.where("u.name = 'a\\\\'b.c :d' AND u.name LIKE '' ESCAPE '\\\\' AND u.di = 1").getMany(); ==> property di
    q.where("p.id = 1"); q.clone().leftJoin("u.posts", "p").getMany();
    q.delete().where("users.id = 1 AND home.zipCode = '' AND birthYear = 1").execute();
    q.delete().where("users.birthYear = 1 OR birthYear>1").execute(); ==> substituted users.birthYear, substituted birthYear
    q.where("u.name||u.id>1").getMany();
  `));

test("checks parameters", () =>
  expectFindings(`
    q.where("u.id = :id", { ib: 1 }).getMany(); ==> missing id
    q.where("u.id = :id AND u.name::text = '12:aa' AND x[1:n] = x[:m]").setParameter("id", 1).getMany();
    q.where("u.id = :id", x).getMany();
    q.where("u.id = :id", { [text]: 1 }).getMany();
    const values = {}; values.id = 1; q.where("u.id = :id", values).getMany();
    q.where("u.id = :id").andWhere(x).getMany();
    q.where("u.id = :id").andWhere({ id: Raw((it) => it, { id: 1 }) }).getMany();
    q.where((b) => "u.id IN " + b.subQuery().from(Post, "p").where("p.id = :id").getQuery()).setParameters({ id: 1 }).getMany();
    q.where("u.id = :id"); q.clone().setParameter("id", 1).getMany();
    q.leftJoin((s) => s.from(Post, "p").setParameter("id", 1), "j").where("u.id = :id").clone().getMany();
    const s = db.createQueryBuilder(Post, "p").where("p.id = :id", { id: 1 }); q.whereExists(s).andWhere("u.id = :id").getMany();
    for (const name of names) q.orWhere("u.name = :name", { name }); ==> reused name
    names.forEach((name, i) => q.orWhere(´u.name = :name#{i}´, { [´name#{i}´]: name })); q.getMany();
    for (const name of names) q.where("u.name = :name", { name }).getMany();
    for (const name of names) if (name === "a") q.andWhere("u.name = :name", { name });
    q.where("u.id > :n").setParameter("n", 1).andWhere("u.id < :n").setParameter("n", 2); ==> reused "n"
    q.where("u.id = :n", { n: 1 }).getMany(); q.andWhere("u.id = :n", { n: 2 }).getMany();
    q.where("u.id = :n", { n: 1 }); if (x) q.setParameter("n", 2);
    q.where("u.id > :n", { n: text }).andWhere("u.id < :n", { n: ´#{text}´ });
    const { id } = x; q.where("u.id > :n", { n: id }).andWhere("u.id < :n", { n: x.id });
    if (n === 1) q.andWhere("u.id > :n", { n: 1 }); if (n === 2) q.andWhere("u.id < :n", { n: 2 });
    switch (n) { case 1: q.andWhere("u.id > :n", { n: 1 }); break; default: q.andWhere("u.id < :n", { n: 2 }); }
    q.where("u.name IN :...names OR u.name IN (:...text)", { names, text }); ==> parameter :...names, parameter :...text
    q.where("u.name IN (:text) OR u.name IN (:x) OR u.name = ANY(:names) OR u.name IN (:...names)", { names, text, x });
  `));

test("tells pasted values from constants and pieces of SQL", () =>
  expectFindings(`
    q.where(´u.name = #{text} OR u.name = '#{text.trim()}'´); ==> value text, value text.trim()
    q.where(´u.name IN ('#{names.join("','")}')´); ==> value names.join("','")
    const { id } = req.params; const sql = ´SELECT 1 WHERE a = '#{id}'´; db.query(sql); ==> value id
    q.where(´u.id = #{n} AND u.name = '#{role}' AND u.name = '#{ALIAS}' AND u.id = #{column} AND u.id = #{x}´);
    q.where(´#{text} AND u.id = #{text}.id AND "#{text}" = 1 AND u.name = '#{x.escape(text)}'´).orderBy(text);
    for (const each of ["a", "b"]) q.orWhere(´u.name = '#{each}'´);
    if (!/^[a-z]+$/.test(text)) return; q.where(´u.name = '#{text}'´);
    const add = (name: string) => q.orWhere(´u.name = '#{name}'´); add("a");
    db.query(´SELECT * FROM #{text}´); db.query(´COMMENT ON TABLE a IS '#{text}'´); x.query(´SELECT '#{text}'´);
  `));

test("knows which steps end up in one statement", () =>
  expectFindings(`
    if (x) q.andWhere("u.id = 1"); q.whereInIds([1]); ==> overwrites whereInIds
    names.forEach((name) => q.where({ name })); q.getMany(); ==> overwrites where
    q.where(new Brackets((b) => b.where("u.id = 1").where("u.id = 2"))); ==> overwrites where
    q.where("u.id = 1").andWhere(new Brackets((b) => b.where("u.id = 2")));
    if (x) q.where("u.id = 1"); else q.where("u.id = 2");
    if (x) q.where("u.id = 1"); if (!x) q.where("u.id = 2");
    if (x) return q.where("u.id = 1").getMany(); q.where("u.id = 2");
    if (x) q.where("u.id = 1"); if (n) x ? q.andWhere("u.id = 2") : q.where("u.id = 2");
    q.where("1 = 1").where("u.id = 1").getCount(); q.where("u.id = 2");
    q.where("u.id = 1"); q.clone().getCount(); q.where("u.id = 2");
    q.leftJoin("u.posts", "p").leftJoinAndSelect("p.author", "a").limit(1).getOne(); ==> join limit
    q.leftJoinAndSelect("u.posts", "p").limit(1).getRawMany();
    q.leftJoin("u.posts", "p").limit(1).getMany();
    q.leftJoinAndSelect("u.posts", "p").select("u.id").limit(1).getMany();
    q.leftJoinAndSelect("u.posts", "p", "p.id = 1").limit(1).getMany();
    if (x) q.leftJoinAndSelect("u.posts", "p"); else q.limit(1); q.getMany();
    q.leftJoin("u.posts", "p").orderBy('"u"."name"').skip(1).getMany(); ==> name "u"."name"
    q.orderBy("LOWER(u.name)").take(1).getMany();
    q.leftJoin("u.posts", "p").orderBy("LOWER(u.name)").take(1).getRawMany();
    q.leftJoin("u.posts", "p").orderBy("LOWER(u.name)").orderBy("u.id").take(1).getMany();
    q.leftJoin("u.posts", "p").addSelect("p.title").orderBy("p.title").addOrderBy(´u.#{text}´).take(1).getMany();
  `));

test("accepts a column that only the database has", () => {
  const file = tempDatabasePath();
  runSql(file, "CREATE TABLE users (id integer, legacy text)");
  return expectFindings(`q.where("u.legacy = u.absent"); ==> property absent`, { url: `sqlite:${file}` });
});
