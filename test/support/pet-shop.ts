/** The entities that the tests of find options, loading and saving share. */
export const petShop = `import { AfterLoad, BeforeInsert, BeforeUpdate } from "typeorm";
export class Address {
  @Column({ default: "" }) city!: string;
}
@Entity()
export class Owner {
  @PrimaryGeneratedColumn() id!: number;
  @Column({ default: "" }) name!: string;
  @Column({ select: false, default: "secret" }) password!: string;
  @Column(() => Address) home!: Address;
  @OneToMany(() => Dog, (dog) => dog.owner) dogs!: Dog[];
  nickname?: string;
}
@Entity()
export class Breed {
  @PrimaryGeneratedColumn() id!: number;
  @Column() label!: string;
  @BeforeInsert() @BeforeUpdate() shout() { this.label = this.label.toUpperCase(); }
}
@Entity()
export class Dog {
  @PrimaryGeneratedColumn() id!: number;
  @Column() name!: string;
  @Column("text", { nullable: true }) chip!: string | null;
  @ManyToOne(() => Owner, (owner) => owner.dogs) owner!: Owner;
  @ManyToOne(() => Breed, { eager: true }) breed!: Breed;
  @ManyToOne(() => Owner) sitter!: Promise<Owner | null>;
  @OneToMany(() => Toy, (toy) => toy.dog) toys!: Toy[];
  @ManyToMany(() => Trick, (trick) => trick.dogs, { cascade: true }) @JoinTable() tricks!: Trick[];
}
@Entity()
export class Toy {
  @PrimaryGeneratedColumn() id!: number;
  @ManyToOne(() => Dog, (dog) => dog.toys, { nullable: false }) dog!: Dog;
}
@Entity()
export class Trick {
  @PrimaryGeneratedColumn() id!: number;
  @DeleteDateColumn() deletedAt!: Date | null;
  @ManyToMany(() => Dog, (dog) => dog.tricks) dogs!: Dog[];
  @ManyToOne(() => Owner) teacher!: Owner;
  @ManyToOne(() => Owner) judge!: Owner;
  @AfterLoad() findJudge() { this.judge ??= new Owner(); }
}
export async function seed(db: import("typeorm").DataSource) {
  const owner = await db.manager.save(Owner, { name: "Ann" });
  const breed = await db.manager.save(db.manager.create(Breed, { label: "pug" }));
  const rex = await db.manager.save(Dog, { name: "Rex", chip: "a", owner, breed });
  const bo = await db.manager.save(Dog, { name: "Bo" });
  await db.manager.save(Toy, [{ dog: rex }, { dog: bo }]);
}
`;
