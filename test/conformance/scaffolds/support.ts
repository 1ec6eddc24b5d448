import { readFileSync } from "node:fs";
import { posix } from "node:path";
import { applyEdits } from "../../support/edits";
import { openWorkspace, tempProject, writeFiles } from "../../support/project";

export function manifest(dependencies = {}, rest = {}) {
  return JSON.stringify({ name: "fixture", dependencies: { typeorm: "1.1.4", ...dependencies }, ...rest });
}

export function dataSource(options: string, imports = "") {
  return `import { DataSource } from "typeorm";\n${imports}\nexport const app = new DataSource({ ${options} });\n`;
}

export function entity(name: string, body = "", imports = "") {
  return `import { Column, Entity, ManyToOne, PrimaryGeneratedColumn } from "typeorm";
${imports}
@Entity()
export class ${name} {
  @PrimaryGeneratedColumn()
  id!: number;
${body}}
`;
}

/** A project in which plans are carried out as the editor would. Classes are named by their plain names. */
export async function openScaffolds(files) {
  const dir = tempProject(files);
  const workspace = await openWorkspace(dir, { trusted: false });
  const { scaffolds } = workspace;
  const unit = () => scaffolds.unitsFor()[0].id;
  const choices = () => scaffolds.choices(unit());

  function carryOut(plan) {
    const created = Object.fromEntries(plan.created.map(({ path, text }) => [path, text]));
    const texts = { ...created, ...applyEdits(plan.edits, workspace.textOf) };
    writeFiles("/", texts);
    workspace.filesChanged(Object.keys(texts));
    return { ...plan, names: Object.keys(created).map((path) => posix.relative(dir, path)) };
  }

  function request({ base, links = [], properties = [], relations = [], folder, ...rest }) {
    const { bases, types, targets, folders } = choices();
    const idOf = (label, among) => among.find((each) => (each.label ?? each.name) === label)?.id ?? label;
    const aimed = (link) => ({ ...link, target: link.target && idOf(link.target, targets) });
    const wanted = {
      kind: "entity",
      ...rest,
      base: base && idOf(base, bases),
      links: links.map(aimed),
      properties: properties.map((property) => ({ ...property, type: idOf(property.type, types) })),
      relations: relations.map(aimed),
    };
    return { unit: unit(), folder: folder ? `${dir}/${folder}` : folders[0].folder, wanted };
  }

  function planRepository(name, folder?) {
    const home = workspace.units().find(({ entities }) => entities.some((each) => each.name === name));
    const { file } = home.entities.find((each) => each.name === name).at;
    return scaffolds.planRepository({ unit: home.id, entity: { file, name }, folder: folder && `${dir}/${folder}` });
  }

  return {
    dir,
    workspace,
    choices,
    read: (name) => readFileSync(`${dir}/${name}`, "utf8"),
    problemWith: (wanted) => scaffolds.check(request(wanted)).problem,
    create: (wanted) => carryOut(scaffolds.planClass(request(wanted))),
    generate: (name, folder?) => carryOut(planRepository(name, folder)),
  };
}
