import { Column, Entity, JoinColumn, ManyToOne, PrimaryGeneratedColumn } from "typeorm";
import { Dog } from "./dog";

@Entity("toys")
export class Toy {
  @PrimaryGeneratedColumn({ name: "TOY_ID" })
  id!: number;

  @Column({ name: "TOYNAME", length: 128 })
  name!: string;

  @ManyToOne(() => Dog, (dog) => dog.toys, { nullable: false, onDelete: "CASCADE" })
  @JoinColumn({ name: "DOG_ID", foreignKeyConstraintName: "toys_dog" })
  dog!: Dog;
}
