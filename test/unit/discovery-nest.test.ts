import { describe, expect, it } from "vitest";
import { all, code, env, main, plain, project, unitsOf, url, viaConfig } from "../support/discovery";
import { analyse } from "../support/implied";

describe("Nest", () => {
  const root = (provider) => `TypeOrmModule.forRootAsync({ ${provider} });`;
  const registered = `export default registerAs("db", () => ({ ${plain}, ${all} }));`;
  const loading = 'import db from "./config"; ConfigModule.forRoot({ load: [db] });';
  it.each([
    ["forRoot", { app: `TypeOrmModule.forRoot({ ${plain}, ${all} });` }],
    ["useFactory", { app: root(`inject: [ConfigService], useFactory: async (config) => ({ ${viaConfig}, ${all} })`) }],
    [
      "a loaded config",
      { config: registered, app: loading + root('inject: [ConfigService], useFactory: (c) => c.get("db")') },
    ],
    [
      "paths into a config",
      {
        config: `export default () => ({ db: { ${plain} } });`,
        app:
          loading +
          root(
            `inject: [ConfigService], useFactory: (c) => ({ ...c.get("db", { infer: true }), host: c.get("db.host"), ${all} })`,
          ),
      },
    ],
    [
      "a config's key",
      { config: registered, app: loading + root("inject: [db.KEY], useFactory: (options) => options") },
    ],
    [
      "asProvider",
      { config: registered, app: 'import db from "./config"; TypeOrmModule.forRootAsync(db.asProvider());' },
    ],
    [
      "useClass and dataSourceFactory",
      {
        options: `export class Options {
          @Inject(ConfigService) private readonly config: ConfigService;
          constructor(private readonly settings: Settings) {}
          createTypeOrmOptions() { const { config } = this; return { ${viaConfig}, entities: this.settings.entities }; }
        }
        class Settings { get entities() { return [Dog, Toy, Log]; } }`,
        app: `import { Options } from "./options";
          ${root("useClass: Options, dataSourceFactory: async (options) => new DataSource(options).initialize()")}`,
      },
    ],
    [
      "autoLoadEntities",
      {
        app: `TypeOrmModule.forRoot({ ${plain}, entities: [Log], autoLoadEntities: true });`,
        dogs: "TypeOrmModule.forFeature([Dog, Toy]);",
      },
    ],
    [
      "a provider of its own",
      {
        app: `export const provider = { useFactory: (config: ConfigService) => new DataSource({ ${viaConfig}, ${all} }) };`,
      },
    ],
  ])("follows %s", (_, sources) => {
    const dir = project(sources, env);
    expect(unitsOf(dir)).toEqual([`fixture postgres Dog,Log,Toy ${url}`]);
    expect(analyse(dir).units.all()[0].settings.registration).toBe("classes");
  });

  it("reads the files that envFilePath names", () => {
    const app = `ConfigModule.forRoot({ envFilePath: [".env.local", ".env"] }); TypeOrmModule.forRoot({ ${plain} });`;
    const [unit] = unitsOf(project({ app }, { ...env, ".env.local": "PG_NAME=mine" }));
    expect(unit).toMatch(/db\.test:5432\/mine$/);
  });

  it("sorts features by the name of their data source", () => {
    const dir = project({
      app: `TypeOrmModule.forRoot({ type: "mysql", autoLoadEntities: true });
        ${root('name: "audit", useFactory: () => ({ type: "postgres", autoLoadEntities: true })')}`,
      features: 'TypeOrmModule.forFeature([Dog, Toy]); TypeOrmModule.forFeature([Log], "audit");',
      "features.spec": "TypeOrmModule.forFeature([Log]);",
    });
    expect(unitsOf(dir)).toEqual(["fixture mysql Dog,Toy", "audit postgres Log"]);
  });

  it("keeps the applications of one package apart", () => {
    const app = (type, name) =>
      code(
        `TypeOrmModule.forRoot({ type: "${type}", autoLoadEntities: true }); TypeOrmModule.forFeature([${name}]);`,
      ).replace('"./', '"../../../src/');
    const dir = project({}, { "apps/a/src/app.ts": app("mysql", "Dog"), "apps/b/src/app.ts": app("postgres", "Log") });
    expect(unitsOf(dir)).toEqual(["fixture-mysql mysql Dog", "fixture-postgres postgres Log", "fixture-unlisted Toy"]);
  });

  it.each([
    [
      "the same URL",
      `TypeOrmModule.forRoot({ ${plain}, autoLoadEntities: true }); TypeOrmModule.forFeature([Dog, Toy]);`,
    ],
    ["borrowed options", `import { main } from "./db"; ${root("useFactory: () => main.options")}`],
    ["options that cannot be read", root('inject: ["SECRETS"], useFactory: (secrets) => secrets.database')],
  ])("makes one unit with the migration tool's data source, given %s", (_, app) => {
    const dir = project({ app, db: main(`${plain}, entities: ["dist/**/*.entity.js"]`) }, env);
    expect(unitsOf(dir)).toEqual([`main postgres Dog,Log,Toy ${url}`]);
  });
});
