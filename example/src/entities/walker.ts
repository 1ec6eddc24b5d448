import { Column, Entity, JoinTable, ManyToMany, PrimaryGeneratedColumn } from "typeorm";
import { Dog } from "./dog";

@Entity("walkers")
export class Walker {
  @PrimaryGeneratedColumn({ name: "WALKER_ID" })
  id!: number;

  @Column({ name: "WALKER_NAME", length: 128 })
  name!: string;

  @ManyToMany(() => Dog, (dog) => dog.walkers, { onUpdate: "NO ACTION" })
  @JoinTable({ name: "walker_dogs", joinColumn: { name: "WALKER_ID" }, inverseJoinColumn: { name: "DOG_ID" } })
  dogs!: Dog[];
}
