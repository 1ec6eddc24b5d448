import { entity, type Case } from "./bench";

const dog = (members) => entity("Dog", members);
const address = "@Embeddable() export class Address { @Property({ type: 'string' }) city!: string; }\n";
const saveNew = ({ em, exported }) => em.persist(new exported.Dog()).flush();
const hasText = async ({ createSql }) => /`weight` (text|varchar)/.test(await createSql()) && "text";
const hasDefault = async ({ createSql }) => /default/.test(await createSql()) && "a fixed default";

export const propertyCases: Record<string, Case> = {
  "an optional property on a required column": {
    code: dog("@Property() name?: «string»;"),
    finds: "column-nullability-mismatch warning",
    use: saveNew,
    trouble: /Dog.name is required/,
    fixes: ["Make the column nullable"],
  },
  "null in the type of a required column": {
    code: dog('@Property({ type: "string" }) name!: «string | null»;'),
    finds: "column-nullability-mismatch warning",
    use: async ({ em, exported: { Dog } }) => {
      const allowsNull = Reflect.getMetadata("design:type", Dog.prototype, "name") === Object;
      await em.persist(Object.assign(new Dog(), { name: allowsNull ? null : "Rex" })).flush();
    },
    trouble: /Dog.name is required/,
    fixes: ["Make the column nullable", "Remove `null` from the type of `name`"],
  },
  "a nullable column behind a type without null": {
    code: dog("@Property({ nullable: true }) weight!: «number»;"),
    finds: "column-nullability-mismatch warning",
    use: async ({ em, exported: { Dog }, createSql }) => {
      if (!/`weight` integer/.test(await createSql())) return "another column";
      const isStored = await em.insert(Dog, { id: 1 }).catch(() => false);
      const isNumber = Reflect.getMetadata("design:type", Dog.prototype, "weight") === Number;
      return isStored && isNumber && `loads ${(await em.findOne(Dog, 1)).weight}`;
    },
    trouble: /loads null/,
    fixes: ["Add `| null` to the type of `weight`", "Make the column NOT NULL"],
  },
  "an optional property of a schema's class": {
    code: `export class Dog { id!: number; name?: «string»; }
      export const DogSchema = new EntitySchema<Dog>({ class: Dog, properties: { id: { type: "integer", primary: true }, name: { type: "string" } } });`,
    finds: "column-nullability-mismatch warning",
    use: saveNew,
    trouble: /Dog.name is required/,
    fixes: ["Make the column nullable"],
  },
  "optional properties that are nullable or filled in": {
    code: dog(`@Property({ nullable: true }) a?: string; @Property({ default: 1 }) b?: number;
      @Property({ onCreate: () => "c" }) c?: string; @Property({ type: "string" }) d: string | null = null;
      @Property({ persist: false }) e?: string; @Property({ version: true }) f?: number; @Property() g?: string = "g";`),
    use: saveNew,
  },
  "what ts-morph infers": {
    code:
      entity("Owner") +
      dog("@Property() name?: string; @Property() weight!: number | null; @ManyToOne() owner?: Owner;"),
    provider: "ts-morph",
    use: saveNew,
    only: 7,
  },

  "a union that is reflected as Object": {
    code: dog("@«Property»({ nullable: true }) weight!: number | null;"),
    finds: "property-type-not-inferable warning",
    use: hasText,
    trouble: /text/,
    fixes: ["Set the type to integer", "Set the type to double"],
  },
  "unions whose column is right": {
    code: dog(`@Property({ nullable: true }) name!: string | null; @Property({ nullable: true }) weight: number | null = 1;
      @Property({ nullable: true, columnType: "integer" }) age!: number | null;`),
    use: hasText,
  },
  "a target within Ref": {
    code: entity("Owner") + dog("@«ManyToOne»({ ref: true }) owner!: Ref<Owner>;"),
    finds: "property-type-not-inferable",
    trouble: /provide either 'type' or 'entity'/,
    fixes: ["Name the target Owner"],
  },
  "a target within Collection": {
    code: entity("Toy") + dog("@«ManyToMany»() toys!: Collection<Toy>;"),
    finds: "property-type-not-inferable",
    trouble: /^start/,
    fixes: ["Name the target Toy"],
  },
  "a scalar with no provider": {
    code: dog('@«Property»({ columnType: "datetime" }) bornAt!: Date;'),
    finds: "property-type-not-inferable",
    trouble: /provide either 'type' or 'entity'/,
    fixes: ["Set the type to datetime"],
    provider: "none",
    only: 7,
  },
  "an enum with no provider": {
    code: `export enum Size { Small = "s" }\n${dog("@«Enum»() size!: Size;")}`,
    finds: "property-type-not-inferable",
    trouble: /provide either 'type' or 'entity'/,
    fixes: ["Name the enum Size"],
    provider: "none",
    only: 7,
  },
  "an embedded with no provider": {
    code: address + dog("@«Embedded»() home!: Address;"),
    finds: "property-type-not-inferable",
    trouble: /provide either 'type' or 'entity'/,
    fixes: ["Name the target Address"],
    provider: "none",
    only: 7,
  },
  "what needs no provider": {
    code: dog('@Property() good = true; @Property() seen: Date = new Date(); @Enum({ items: ["a"] }) size!: string;'),
    provider: "none",
    only: 7,
  },

  "a default that is called once": {
    code: `import { randomUUID } from "node:crypto";\n${dog("@Property({ default: «randomUUID()» }) chip!: string;")}`,
    finds: "default-evaluated-once warning",
    use: hasDefault,
    trouble: /a fixed default/,
    fixes: ["Work it out for each row"],
  },
  "a default that is called once, in defineEntity": {
    code: `export const Dog = defineEntity({ name: "Dog", properties: (p) => ({
      id: p.integer().primary(), seen: p.string().default(«new Date().toISOString()»),
    }) });`,
    finds: "default-evaluated-once warning",
    use: hasDefault,
    trouble: /a fixed default/,
    fixes: ["Work it out for each row"],
  },
  "SQL in a plain default": {
    code: dog('@Property({ default: «"current_timestamp"» }) seen!: Date;'),
    finds: "default-sql-as-string warning",
    use: async ({ createSql }) => /'current_timestamp'/.test(await createSql()) && "quoted",
    trouble: /quoted/,
    fixes: ["Change to defaultRaw"],
  },

  "a key beside its relation": {
    code: entity("Owner") + dog("@Property() «ownerId»!: number; @ManyToOne(() => Owner) owner!: Owner;"),
    finds: "duplicate-column-name",
    trouble: /Duplicate fieldNames/,
    fixes: ["Only read ownerId"],
  },
  "a name that another column has": {
    code: dog('@Property({ name: "name" }) «nickname»!: string; @Property() name!: string;'),
    finds: "duplicate-column-name",
    trouble: /Duplicate fieldNames/,
    fixes: ["Name the column after nickname", "Only read nickname"],
  },
  "an embedded with no prefix": {
    code: address + dog("@Property() city!: string; @Embedded(() => Address, { prefix: false }) «home»!: Address;"),
    finds: "duplicate-column-name",
    trouble: /Duplicate fieldNames/,
    fixes: ["Prefix the columns with home"],
  },
  "a shared column with the check off": {
    code: entity("Owner") + dog("@Property() ownerId!: number; @ManyToOne(() => Owner) owner!: Owner;"),
    options: { discovery: { checkDuplicateFieldNames: false } },
  },
  "siblings that share a column": {
    code: `${entity("Pet", "", '{ discriminatorColumn: "kind" }')}
      @Entity() export class Dog extends Pet { @Property() name!: string; }
      @Entity() export class Cat extends Pet { @Property({ fieldName: "name" }) title!: string; }`,
  },
  "a decorator that another replaces": {
    code: dog('@Enum({ items: ["s"] }) @«Property»({ length: 1, fieldName: "format" }) size!: string;'),
    finds: "duplicate-column-name warning",
    use: async ({ createSql }) => !/`format`/.test(await createSql()) && "lost",
    trouble: /lost/,
    fixes: ["Move its options to @Enum"],
  },

  "two versions": {
    code: dog(
      "@Property() name!: string; @Property({ version: «true» }) a!: number; @Property({ version: true }) b!: number;",
    ),
    finds: "version-property-invalid warning",
    use: async ({ em, orm, exported: { Dog } }) => {
      const dog = em.create(Dog, { name: "Rex", a: 1 });
      await em.flush();
      Object.assign(dog, { name: "Max" }, orm.getMetadata().get(Dog).properties.a.version ? {} : { a: 2 });
      await em.flush();
      return dog.a !== dog.b && "stands still";
    },
    trouble: /stands still/,
    fixes: ["Remove version", "Change to concurrencyCheck"],
  },
  "a version that is text": {
    code: dog("@Property() name!: string; @Property({ version: «true» }) version!: string;"),
    finds: "version-property-invalid",
    use: async ({ em, exported: { Dog } }) => {
      await em.nativeUpdate(Dog, {}, { name: "Max" });
    },
    trouble: /operator does not exist/,
    fixes: ["Remove version", "Change to concurrencyCheck"],
    dialect: "postgres",
    only: 7,
  },
};
