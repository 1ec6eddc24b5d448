/** Small projects whose data sources are to be discovered. */
import { expect } from "vitest";
import { analyse } from "./implied";
import { openWorkspace, tempProject } from "./project";
import { entity, withImports } from "./entities";

const known = {
  DataSource: "typeorm",
  TypeOrmModule: "@nestjs/typeorm",
  ConfigModule: "@nestjs/config",
  ConfigService: "@nestjs/config",
  registerAs: "@nestjs/config",
  Inject: "@nestjs/common",
  Dog: "./dog.entity",
  Toy: "./toy.entity",
  Log: "./log.entity",
};

/** Code in `src`, with imports for the names above. */
export function code(text) {
  const used = Object.keys(known).filter((name) => new RegExp(`\\b${name}\\b`).test(text));
  return used.map((name) => `import { ${name} } from "${known[name]}";\n`).join("") + text;
}

export function project(sources, others = {}) {
  return tempProject({
    "src/dog.entity.ts": withImports(entity("Dog")),
    "src/toy.entity.ts": code(withImports(entity("Toy", "@ManyToOne(() => Dog) dog!: Dog | null;"))).replace(
      /.*toy\.entity.*/,
      "",
    ),
    "src/log.entity.ts": withImports(entity("Log")),
    ...Object.fromEntries(Object.entries(sources).map(([name, text]) => [`src/${name}.ts`, code(text)])),
    ...others,
  });
}

/** One line a unit: its name, dialect, entities and URL. */
export function unitsOf(dir, overrides = {}) {
  const { units, project } = analyse(dir, overrides);
  expect([...project.problems(), ...units.problems()]).toEqual([]);
  return units.all().map(({ settings: { info }, members, connection }) => {
    const names = members.map(({ name }) => name).sort();
    return [info.name, info.dialect, names.join(), connection?.url.replace(dir, "")].filter(Boolean).join(" ");
  });
}

export const open = (dir) => openWorkspace(dir, { trusted: false });
export const all = "entities: [Dog, Toy, Log]";
export const env = { ".env": "PG_HOST=db.test\nPG_USER=ann\nPG_PASSWORD='p@ss/w:rd'\nPG_NAME=kennel" };
export const url = "postgres://ann:p%40ss%2Fw%3Ard@db.test:5432/kennel";
const fromEnv = (read) =>
  `type: "postgres", host: ${read("PG_HOST")}, port: 5432, username: ${read("PG_USER")},
   password: ${read("PG_PASSWORD")}, database: ${read("PG_NAME")}`;
export const plain = fromEnv((name) => `process.env.${name}`);
export const viaConfig = fromEnv((name) => `config.getOrThrow<string>("${name}")`);
export const main = (options) => `export const main = new DataSource({ ${options} });`;
