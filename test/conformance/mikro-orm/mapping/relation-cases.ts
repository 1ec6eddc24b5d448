import { entity, key, type Case } from "./bench";
import { built, dogs, pair, schema, toys } from "./relation-models";

const kennel = `@Entity() export class Kennel {
  @PrimaryKey({ type: "string" }) row!: string;
  @PrimaryKey({ type: "integer" }) place!: number;
}\n`;
const licensed = (options, targetKey) =>
  pair(
    `@Property(${options}) licenceNumber!: string;`,
    `@ManyToOne(() => Owner, { targetKey: ${targetKey} }) owner!: Owner;`,
  );

async function removeOwner({ em, exported: { Owner, Dog } }) {
  await em.insert(Owner, { id: 1 });
  await em.insert(Dog, { id: 1, owner: 1 });
  return em.nativeDelete(Owner, {}).then(
    () => "",
    ({ message }) => (/NOT NULL/.test(message) ? message : ""),
  );
}

async function loadOwner({ em, exported: { Owner, Dog } }) {
  await em.insert(Owner, { id: 1 });
  await em.insert(Dog, { id: 1, owner: 1 });
  return "load" in (await em.findOne(Dog, 1)).owner ? "" : "no reference";
}

export const relationCases: Record<string, Case> = {
  "a target with no decorator": {
    code: `export class Owner { @Property() name!: string; }\n${entity("Dog", "@ManyToOne(() => «Owner») owner!: Owner;")}`,
    finds: "entity-not-registered",
    trouble: /^start/,
    fixes: ["Make Owner an entity"],
  },
  "a name that no entity has": {
    code: pair("", '@ManyToOne(«"Ownr"») owner!: Owner;'),
    finds: "entity-not-registered",
    trouble: /not discovered/,
    fixes: ["Change to Owner"],
    only: 6,
  },
  "an embedded class with no decorator": {
    code: `export class Address { @Property() city!: string; }\n${entity("Owner", "@Embedded(() => «Address») home!: Address;")}`,
    finds: "entity-not-registered",
    trouble: /not discovered/,
    fixes: ["Make Address an embeddable"],
  },
  "an embedded class that extends a schema's": {
    code: `export const AddressSchema = defineEntity({ name: "Address", embeddable: true, properties: (p) => ({ city: p.string() }) });
      class Address extends AddressSchema.class {}
      AddressSchema.setClass(Address);
      ${built("Owner", "home: () => p.embedded(Address),")}`,
    only: 7,
  },
  "a callback that returns the entity itself": {
    code: pair(dogs("() => Dog, (d) => «d»")),
    finds: "mapped-by-invalid",
    trouble: /unknown 'mappedBy'/,
    fixes: ["Point at Dog.owner"],
  },
  "an abstract target": {
    code: `${entity("Pet", "", "{ abstract: true }")} @Entity() export class Dog extends Pet {}
      ${entity("Toy", "@ManyToOne(() => «Pet») pet!: Pet;")}`,
    finds: "relation-target-abstract",
    trouble: /abstract/,
    fixes: ["Point at Dog", "Keep every Pet in one table"],
  },
  "a target in a string": {
    code: pair("", '@ManyToOne(«"Owner"») owner!: Owner;'),
    finds: "removed-in-v7",
    trouble: /needs to be an entity class/,
    fixes: ["Change to () => Owner"],
    only: 7,
  },
  "a target in a string, in EntitySchema": {
    code: schema("Owner") + schema("Dog", 'owner: { kind: "m:1", entity: «"Owner"» },'),
    finds: "removed-in-v7",
    trouble: /needs to be an entity class/,
    fixes: ["Change to () => Owner"],
    only: 7,
  },
  "a target in a string, where that is allowed": { code: pair("", '@ManyToOne("Owner") owner!: Owner;'), only: 6 },
  "decorators from the core": {
    code: `import { «Entity», Collection, ManyToMany, PrimaryKey } from "@mikro-orm/core";\n${toys("() => Toy", "() => Dog")}`,
    finds: "removed-in-v7",
    trouble: /^import: .* is not a function/,
    fixes: ["Import from @mikro-orm/decorators/legacy"],
    only: 7,
  },
  "only decorators from a driver": {
    code: `import { «Entity», PrimaryKey } from "@mikro-orm/sqlite";\n${entity("Dog")}`,
    finds: "removed-in-v7",
    trouble: /^import: .* is not a function/,
    fixes: ["Import from @mikro-orm/decorators/legacy"],
    only: 7,
  },

  "a type that is declared further down": {
    code: entity("Dog", "@ManyToOne() owner!: «Owner»;") + entity("Owner"),
    finds: "relation-import-cycle",
    trouble: /^import: Cannot access 'Owner'/,
    fixes: ["Wrap the type in Rel<>"],
  },
  "a scalar decorator beside a relation's": {
    code: pair("", '@ManyToOne(() => Owner) @«Property»({ name: "keeper", nullable: true }) owner?: Owner;'),
    finds: "column-on-relation",
    trouble: /^import: Multiple property decorators/,
    fixes: ["Keep only @ManyToOne"],
  },
  "a scalar that is typed as an entity": {
    code: pair("", "@«Property»() owner!: Owner;"),
    finds: "column-on-relation",
    trouble: /defined as scalar/,
    fixes: ["Make it a many-to-one"],
  },
  "an entity as the type of JSON": { code: pair("", '@Property({ type: "json" }) owner!: Owner;') },

  "a join with too few columns": {
    code: kennel + entity("Dog", '@ManyToOne(() => Kennel, { fieldName: «"at_place"» }) kennel!: Kennel;'),
    finds: "composite-join-incomplete",
    trouble: /requires explicit/,
    fixes: ["Name a column for each part of the key"],
  },
  "a join with too many columns": {
    code: pair("", '@ManyToOne(() => Owner, { joinColumns: «["a", "b"]» }) owner!: Owner;'),
    finds: "composite-join-incomplete",
    trouble: /requires explicit/,
    fixes: ["Name a column for each part of the key"],
  },
  "a composite relation that is not persisted": {
    code: kennel + entity("Dog", "@ManyToOne(() => Kennel, { persist: «false» }) kennel!: Kennel;"),
    finds: "composite-relation-not-persisted",
    trouble: /non-persistent/,
    fixes: ["Remove persist"],
  },
  "a composite join that shares a column": {
    code:
      kennel +
      entity(
        "Dog",
        '@Property() row!: string; @ManyToOne(() => Kennel, { joinColumns: ["row", "place"] }) kennel!: Kennel;',
      ),
  },
  "a targetKey that is not unique": {
    code: licensed("", '«"licenceNumber"»'),
    finds: "referenced-column-not-unique",
    trouble: /not marked as unique/,
    fixes: ["Make Owner.licenceNumber unique", "Refer to the primary key"],
    only: 7,
  },
  "a targetKey that is a column's name": {
    code: licensed("{ unique: true }", '«"licence_number"»'),
    finds: "referenced-column-not-property",
    trouble: /^start/,
    fixes: ["Change to licenceNumber", "Refer to the primary key"],
    only: 7,
  },
  "set null on a required key": {
    code: pair("", '@ManyToOne(() => Owner, { deleteRule: «"set null"» }) owner!: Owner;'),
    finds: "set-null-on-required",
    use: removeOwner,
    trouble: /NOT NULL/,
    fixes: ["Make the key nullable", "Change the rule to restrict", "Change the rule to cascade"],
  },
  "a cascade with no delete rule": {
    code: pair("", "@ManyToOne(() => Owner, { cascade: «[Cascade.ALL]» }) owner!: Owner;"),
    finds: "cascade-without-delete-rule hint",
    use: async ({ orm, exported, createSql }) =>
      !orm.getMetadata().get(exported.Dog).properties.owner.deleteRule &&
      !/cascade/.test(await createSql()) &&
      "no rule",
    trouble: /no rule/,
    fixes: ["Set deleteRule to cascade", "Set deleteRule to no action"],
    only: 7,
  },
  "a cascade that gives the rule": {
    code: pair("", "@ManyToOne(() => Owner, { cascade: [Cascade.ALL] }) owner!: Owner;"),
    use: async ({ createSql }) => !/on delete cascade/.test(await createSql()) && "no rule",
    only: 6,
  },
  "an optional relation on a required key": {
    code: pair("", "@ManyToOne(() => Owner) owner?: «Owner»;"),
    finds: "relation-nullability-mismatch warning",
    use: ({ em, exported }) => em.persist(new exported.Dog()).flush(),
    trouble: /Dog.owner is required/,
    fixes: ["Make the column nullable"],
  },
  "a to-many that is typed as an array": {
    code: pair("@OneToMany(() => Dog, (d) => d.owner) dogs: «Dog[]» = [];"),
    finds: "relation-type-mismatch warning",
    use: async ({ em, exported: { Owner } }) => {
      const loaded = await em.findOne(Owner, await em.insert(Owner, { id: 1 }));
      return Array.isArray(loaded.dogs) !== Array.isArray(new Owner().dogs) && "loads no array";
    },
    trouble: /loads no array/,
    fixes: ["Make it a Collection"],
  },
  "a Ref without the option": {
    code: pair("", "@ManyToOne(() => Owner) owner!: «Ref<Owner>»;"),
    finds: "relation-type-mismatch warning",
    use: loadOwner,
    trouble: /no reference/,
    fixes: ["Add ref: true"],
  },
  "the option without a Ref": {
    code: pair("", "@ManyToOne(() => Owner, { ref: true }) owner!: «Owner»;"),
    finds: "relation-type-mismatch warning",
    use: ({ orm, exported: { Dog, Owner } }) =>
      orm.getMetadata().get(Dog).properties.owner.ref &&
      Reflect.getMetadata("design:type", Dog.prototype, "owner") === Owner &&
      "a reference",
    trouble: /a reference/,
    fixes: ["Make it a Ref", "Remove ref"],
  },
  "a key that is a relation": {
    code: `${entity("Dog")} @Entity() export class Chip { @OneToOne(() => Dog, { primary: true }) dog!: Dog; }
      export abstract class Base { ${key} } @Entity() export class Cat extends Base {}`,
  },
};
