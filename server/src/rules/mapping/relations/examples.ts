/** The pages of these rules all speak of an owner and a dog. */
export function ownerAndDog(owner: string[], dog: string[]): string {
  const classes = [entityText("Owner", owner), entityText("Dog", dog)].join("\n");
  const names = new Set(classes.match(/(?<=@)\w+/g));
  const imports = [...[...names].sort(), ...(classes.includes("Relation<") ? ["type Relation"] : [])];
  return `import { ${imports.join(", ")} } from "typeorm";\n\n${classes}`;
}

/** A class gets a generated key unless it brings its own. */
function entityText(name: string, members: string[]): string {
  const hasKey = members.some((member) => member.startsWith("@PrimaryColumn"));
  const all = hasKey ? members : ["@PrimaryGeneratedColumn()\nid!: number;", ...members];
  return `@Entity()\nexport class ${name} {\n${all.map((member) => member.replace(/^/gm, "  ")).join("\n\n")}\n}\n`;
}
