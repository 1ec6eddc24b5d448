/** A project planner: projects, their managers, those managers' developers, and the developers' tasks. */
export const planner = {
  "src/planner.ts": `import {
  Column, CreateDateColumn, DeleteDateColumn, Entity, JoinTable, ManyToMany, ManyToOne, OneToMany,
  PrimaryGeneratedColumn, UpdateDateColumn, VersionColumn,
} from "typeorm";

export enum Status { Todo = "todo", Doing = "doing", Done = "done" }
export enum Priority { Low = 1, Normal, High }

class Effort {
  @Column("int", { default: 1 }) plannedHours!: number;
  @Column("int", { nullable: true }) spentHours!: number | null;
}

@Entity()
export class Project {
  @PrimaryGeneratedColumn() id!: number;
  @Column({ unique: true, length: 60 }) name!: string;
  @ManyToMany(() => Manager, (manager) => manager.projects) @JoinTable() managers!: Manager[];
}

@Entity()
export class Manager {
  @PrimaryGeneratedColumn() id!: number;
  @Column() name!: string;
  @ManyToMany(() => Project, (project) => project.managers) projects!: Project[];
  @OneToMany(() => Developer, (developer) => developer.manager) developers!: Developer[];
}

@Entity()
export class Developer {
  @PrimaryGeneratedColumn() id!: number;
  @Column() firstName!: string;
  @Column() lastName!: string;
  @ManyToOne(() => Manager, (manager) => manager.developers) manager!: Manager | null;
  @OneToMany(() => Task, (task) => task.assignee) tasks!: Task[];
}

/** A piece of work for one developer. */
@Entity()
export class Task {
  @PrimaryGeneratedColumn() id!: number;
  /** One line, as it appears on the board. */
  @Column({ unique: true, length: 80 }) title!: string;
  @Column({ type: "simple-enum", enum: Status, default: Status.Todo }) status!: Status;
  @ManyToOne(() => Developer, (developer) => developer.tasks, { nullable: false, onDelete: "CASCADE" })
  assignee!: Developer;
  @Column({ type: "simple-enum", enum: Priority, default: Priority.Normal }) priority!: Priority;
  @Column("date", { nullable: true }) dueOn!: string | null;
  @Column(() => Effort) effort!: Effort;
  @CreateDateColumn() createdAt!: Date;
  @UpdateDateColumn() updatedAt!: Date;
  @DeleteDateColumn() deletedAt!: Date | null;
  @VersionColumn() version!: number;
}
`,
};

export const LONG_AGO = "2020-01-02 03:04:05";

/** With names in double quotes. Vega's two managers have three developers, who have four tasks and a deleted one. */
export const plannerRows = `
INSERT INTO project (name) VALUES ('Vega'), ('Lyra');
INSERT INTO manager (name) VALUES ('Mira'), ('Noor'), ('Otto');
INSERT INTO project_managers_manager ("projectId", "managerId") VALUES (1, 1), (1, 2), (2, 2), (2, 3);
INSERT INTO developer ("firstName", "lastName", "managerId")
  VALUES ('Ana', 'Silva', 1), ('Ben', 'Okafor', 1), ('Chen', 'Wei', 2), ('Dara', 'Novak', 3), ('Eli', 'Berg', NULL);
INSERT INTO task (title, "assigneeId", version)
  VALUES ('Plan', 1, 1), ('Build', 1, 1), ('Test', 2, 1), ('Ship', 3, 1), ('Drop', 3, 1), ('Sell', 4, 1);
UPDATE task SET "createdAt" = '${LONG_AGO}', "updatedAt" = '${LONG_AGO}';
UPDATE task SET "deletedAt" = '${LONG_AGO}', "updatedAt" = '${LONG_AGO}' WHERE title = 'Drop';`;
