import { Column, Entity, Index, OneToMany, PrimaryGeneratedColumn } from "typeorm";
import { Dog } from "./dog";

@Entity("owners")
@Index("owners_email", ["email"], { unique: true })
export class Owner {
  @PrimaryGeneratedColumn({ name: "OWNER_ID" })
  id!: number;

  @Column({ name: "OWNER_NAME", length: 128 })
  name!: string;

  @Column({ name: "EMAIL", length: 254 })
  email!: string;

  @Column({ name: "PHONE", length: 32, nullable: true })
  phone!: string | null;

  @OneToMany(() => Dog, (dog) => dog.ownerId)
  dogs!: Dog[];
}
