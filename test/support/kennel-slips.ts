/** Two relations whose inverse sides are slips that a safe fix mends, and a column that needs a person's choice. */
export const slipped = `import { Column, Entity, ManyToOne, OneToMany, PrimaryGeneratedColumn } from "typeorm";

// Café
@Entity()
export class Dog {
  @PrimaryGeneratedColumn() id!: number;
  @Column() tags!: object;
  @OneToMany(() => Toy, (toy) => toy.dgo) toys!: Toy[];
  @OneToMany(() => Bone, (bone) => bone.dgo) bones!: Bone[];
}

@Entity()
export class Toy {
  @PrimaryGeneratedColumn() id!: number;
  @ManyToOne(() => Dog, (dog) => dog.toys) dog!: Dog | null;
}

@Entity()
export class Bone {
  @PrimaryGeneratedColumn() id!: number;
  @ManyToOne(() => Dog, (dog) => dog.bones) dog!: Dog | null;
}
`;

export const mended = slipped.replaceAll("dgo", "dog");
