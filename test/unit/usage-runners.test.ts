import { expect, test } from "vitest";
import { findingsOf } from "../support/project";
import { expectSnippets } from "../support/transaction-snippets";

const make = "const r = db.createQueryRunner();\n";
const leak = "const r = db.⟦createQueryRunner⟧();\n";
const work = 'await r.query("SELECT 1");';
const released = "finally { await r.release(); }";

test("query-runner-not-released follows each way out", () =>
  expectSnippets("query-runner-not-released", [
    `${make}await r.connect();\nawait r.startTransaction();\ntry { ${work} await r.commitTransaction(); }\ncatch { await r.rollbackTransaction(); } ${released}`,
    `let r;\ntry { await x.check(); r = db.createQueryRunner(); ${work} } finally { if (r) await r.release(); }`,
    `let r: QueryRunner | undefined;\ntry { r = db.createQueryRunner(); ${work} } finally { await r?.release(); }`,
    `${make}try { ${work} await r.release(); } finally { if (r && !r.isReleased) await r.release(); }`,
    `${make}try { ${work} } catch (e) { await x.log(e); } await r.release();`,
    `${make}if (!x) return;\ntry { ${work} } ${released}`,
    `${make}let done = false;\ntry { ${work} await r.release(); done = true; } finally { if (!done) await r.release(); }`,
    `${make}try { ${work} } finally { await db.destroy(); }`,
    `${make}${work}\nreturn r;`,
    `${make}${work}\nreturn r.manager;`,
    `${make}${work}\nx.runner = r;`,
    `${make}await r.connect();\nawait x.takeOver(r);`,
    `${make}const rows = await r.stream("SELECT 1");\nawait r.connect();\nrows.on("end", () => r.release());`,
    `${make}await r.query("SELECT 1").finally(() => r.release());`,
    `${make}try { ${work} } finally { await r.manager.release(); }`,
    `await using r = db.createQueryRunner();\n${work}`,
    `const r = x ?? db.createQueryRunner();\nawait r.connect();`,
    `return db.createQueryRunner("master").manager.getRepository(Dog);`,
    `for (const each of x) {\n${make}try { if (each) continue; ${work} } ${released}\n}`,
    `${make}await r.connect();\nswitch (x) { case 1: await r.release(); break; default: await r.release(); }`,
    `export async function f(r: QueryRunner) { ${work} }`,

    [`${leak}${work} // why`, `try {\n  ${work} // why\n} finally {\n  await r.release();\n}`],
    [`${leak}await r.connect();\nif (x) return;\nawait r.release();`, "  if (x) return;\n} finally {"],
    [`${leak}return r.manager.find(Dog);`, "return await r.manager.find(Dog);"],
    [
      `${leak}const { length } = await r.query(\`a\nb\`);\nawait r.release();\nreturn length;`,
      "b`);\n  return length;\n} finally",
    ],
    [
      `${leak}try {\n  ${work}\n  await r.release();\n} catch (e) {\n  throw e;\n}`,
      `try {\n  ${work}\n} catch (e) {\n  throw e;\n} finally {`,
    ],
    [
      `${leak}await r.connect();\nawait x.check(r);\ntry {\n  ${work}\n} finally {\n  await r.release();\n}`,
      `try {\n  await r.connect();\n  await x.check(r);\n  ${work}\n} finally {\n  await r.release();\n}\n}`,
    ],
    [
      `${leak}await r.connect();\nif (x) throw x;\ntry {\n  ${work}\n} catch {\n  x();\n} finally {\n  await r.release();\n}`,
      "  } catch {\n    x();\n  }\n} finally {",
    ],
    `${leak}const manager = r.manager;\nawait manager.count(Dog);`,
    `for (const each of x) {\n${leak}await r.connect();\nif (each) break;\nawait r.release();\n}`,
    ['await db.⟦createQueryRunner⟧().query("SELECT 1");', 'await db.query("SELECT 1");'],
  ]));

test("query-runner-not-released only hints where the database may be SQLite", async () => {
  const stray = `await new DataSource(x).initialize();\n${leak}${work}`;
  for (const [code, type] of [
    [leak + work, "better-sqlite3"],
    [stray, "postgres"],
  ]) {
    const workspace = await expectSnippets("query-runner-not-released", [code], { type });
    expect(findingsOf(workspace).map(({ severity }) => severity)).toEqual(["hint"]);
  }
});

const start = `${make}await r.startTransaction();\n`;
const open = `${make}await r.⟦startTransaction⟧();\n`;
const commit = "await r.commitTransaction();";
const rollback = "await r.rollbackTransaction();";

test("transaction-not-ended follows each way out", () =>
  expectSnippets("transaction-not-ended", [
    `${start}try { ${work} ${commit} } catch (e) { ${rollback} throw e; } ${released}`,
    `${start}try { ${work} ${commit} } finally { if (r.isTransactionActive) ${rollback} await r.release(); }`,
    `${start}let ok = false;\ntry { ${work} ${commit} ok = true; } finally { if (!ok) ${rollback} await r.release(); }`,
    `${start}try { ${work} } finally { ${rollback} await r.release(); }`,
    `${start}try { if (x) { ${rollback} return; } ${work} ${commit} } catch { await x.log(); ${rollback} } ${released}`,
    `${start}try { ${work} ${commit} } catch { await x.abort(r); } ${released}`,
    `${start}try { ${work} await r.query("COMMIT"); } catch { ${rollback} } ${released}`,
    `${make}if (x) await r.startTransaction();\ntry { ${work} if (x) ${commit} } catch { if (x) ${rollback} } ${released}`,
    `${make}for (;;) { await r.startTransaction(); try { ${work} ${commit} break; } catch { ${rollback} } }\nawait r.release();`,
    `${start}try { for (const each of x) { ${work} if (each.last) { ${commit} await r.startTransaction(); } } ${commit} } catch { ${rollback} } ${released}`,
    `${start}return { commit: () => r.commitTransaction() };`,
    `await using r = db.createQueryRunner();\nawait r.startTransaction();\ntry { ${work} } catch { ${rollback} }`,

    `${open}try { if (x) return; ${work} ${commit} } catch { ${rollback} } ${released}`,
    `${open}try { ${work} if (x.ok) ${commit} } catch { ${rollback} } ${released}`,
    `${open}try { ${work} ${commit} } catch (e) { if (e) throw e; ${rollback} } ${released}`,
    [
      `${open}${work}\n${commit}\nawait r.release();`,
      `${commit}\n} finally {\n  if (r.isTransactionActive) ${rollback}\n  await r.release();\n}`,
    ],
    [`${open}try {\n  ${work}\n} catch {\n  ${rollback}\n} ${released}`, `${work}\n  ${commit}\n} catch`],
    [`await using r = db.createQueryRunner();\nawait r.⟦startTransaction⟧();\n${work}`, `${rollback}\n}`],
  ]));
