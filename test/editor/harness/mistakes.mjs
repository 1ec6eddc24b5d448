const key = "@PrimaryColumn() id!: number;";

/** `body` goes into an entity called Sample. `fix` is in its quick fix's title, and `mended` in the result. */
export const mappingMistakes = [
  {
    rule: "missing-primary-key",
    marked: "Sample",
    body: "@Column() name!: string;",
    fix: /generated primary key/,
    mended: /@Primary/,
  },
  {
    rule: "column-type-reflects-object",
    marked: "phone",
    body: `${key}\n  @Column({ nullable: true }) phone!: string | null;`,
    fix: /varchar/,
    mended: /"varchar"/,
  },
  {
    rule: "column-type-reflects-object",
    marked: "tags",
    body: `${key}\n  @Column() tags!: string[];`,
    fix: /simple-/,
    mended: /"simple-\w+"/,
  },
  {
    rule: "inverse-side-not-a-relation",
    marked: "children",
    body: `${key}
  @Column() parentId!: number;
  @ManyToOne(() => Sample, (sample) => sample.children) parent!: Sample;
  @OneToMany(() => Sample, (sample) => sample.parentId) children!: Sample[];`,
    fix: /parent/,
    mended: /sample\.parent\)/,
  },
  {
    rule: "many-to-many-no-join-table",
    marked: "friends",
    body: `${key}\n  @ManyToMany(() => Sample) friends!: Sample[];`,
    fix: /JoinTable/,
    mended: /@JoinTable\(\)/,
  },
  {
    rule: "one-to-one-no-join-column",
    marked: "twin",
    body: `${key}\n  @OneToOne(() => Sample) twin!: Sample | null;`,
    fix: /JoinColumn/,
    mended: /@JoinColumn\(\)/,
  },
  {
    rule: "entity-not-registered",
    marked: "plain",
    body: `${key}\n  @ManyToOne(() => Plain) plain!: Plain | null;`,
    fix: /Make Plain an entity/,
    mended: /@Entity\(\)\s+export class Plain/,
  },
  {
    rule: "index-unknown-property",
    marked: "nam",
    decorator: '@Index(["nam"])',
    body: `${key}\n  @Column() name!: string;`,
    fix: /name/,
    mended: /@Index\(\["name"\]\)/,
  },
];

export function mistakeFile({ decorator = "", body }) {
  return `import { Column, Entity, Index, ManyToMany, ManyToOne, OneToMany, OneToOne, PrimaryColumn } from "typeorm";

export class Plain {
  ${key}
}

${decorator}
@Entity()
export class Sample {
  ${body}
}
`;
}
