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
    rule: "entity-not-registered",
    marked: "plain",
    body: `${key}\n  @ManyToOne(() => Plain) plain!: Plain | null;`,
    fix: /Make Plain an entity/,
    mended: /@Entity\(\)\s+export class Plain/,
  },
];

export function mistakeFile({ body }) {
  return `import { Column, Entity, ManyToOne, PrimaryColumn } from "typeorm";

export class Plain {
  ${key}
}

@Entity()
export class Sample {
  ${body}
}
`;
}
