import { Column, Entity, JoinColumn, ManyToMany, ManyToOne, OneToMany, PrimaryGeneratedColumn } from "typeorm";
import { Owner } from "./owner";
import { Toy } from "./toy";
import { Walker } from "./walker";

@Entity("DOGZ")
export class Dog {
  @PrimaryGeneratedColumn({ name: "DOG_ID" })
  id!: number;

  @Column({ name: "DOG_NAME", length: 64 })
  name!: string;

  @Column({ name: "OWNER_ID" })
  ownerId!: number;

  @ManyToOne(() => Owner, (owner) => owner.dogs, { nullable: false })
  @JoinColumn({ name: "OWNER_ID", foreignKeyConstraintName: "dogs_owner" })
  owner!: Owner;

  @OneToMany(() => Toy, (toy) => toy.dog)
  toys!: Toy[];

  @ManyToMany(() => Walker, (walker) => walker.dogs, { onDelete: "CASCADE", onUpdate: "NO ACTION" })
  walkers!: Walker[];
}
