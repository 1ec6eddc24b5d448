/** The entities that the tests of QueryBuilder share. Several columns are named unlike their properties. */
export const blog = `
export enum Role { Admin = "admin", Reader = "reader" }
export class Address {
  @Column({ default: "" }) zipCode!: string;
}
@Entity("users")
export class User {
  @PrimaryGeneratedColumn() id!: number;
  @Column() name!: string;
  @Column({ name: "birth_year" }) birthYear!: number;
  @Column(() => Address) home!: Address;
  @OneToMany(() => Post, (post) => post.author) posts!: Post[];
}
@Entity()
export class Tag {
  @PrimaryGeneratedColumn() id!: number;
  @Column() label!: string;
}
@Entity()
export class Post {
  @PrimaryGeneratedColumn() id!: number;
  @Column() title!: string;
  @Column({ name: "view_count" }) views!: number;
  @ManyToOne(() => User, (user) => user.posts, { nullable: false }) author!: User;
  @ManyToMany(() => Tag) @JoinTable() tags!: Tag[];
}
export async function seed(db: import("typeorm").DataSource) {
  const [ann, bob] = await db.manager.save(User, [
    { name: "Ann", birthYear: 1990 },
    { name: "O'Bob", birthYear: 1980 },
  ]);
  await db.manager.save(Post, [
    { title: "a", views: 1, author: ann },
    { title: "b", views: 2, author: ann },
    { title: "c", views: 3, author: bob },
  ]);
}
`;
