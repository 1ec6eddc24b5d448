import { createCanvases } from "../../diagram/canvases";
import { toDbml } from "../../diagram/dbml";
import type { Box, Diagram } from "../../diagram/diagram";
import { detailFor, draw, type Picture } from "../../diagram/draw";
import { createLayoutThread } from "../../diagram/layout-thread";
import { toMermaid } from "../../diagram/mermaid";
import { neighbourhood } from "../../diagram/neighbourhood";
import { toSvg } from "../../diagram/svg";
import { tableName } from "../../diagram/wording";
import type { TableRef } from "../../model/draft";
import type { DiagramChoices, DiagramFormat } from "../../protocol";
import type { Databases } from "../connections/database-access";
import type { Engine } from "../engine";
import { suggestionFor } from "../suggestion";
import { diagramOfDatabase, tableId } from "./of-database";
import { diagramOfUnit } from "./of-unit";

export interface DiagramRequest extends Omit<DiagramChoices, "around"> {
  /** `name` is that of an entity or a table, as a person would type it. */
  around?: { entity: { file?: string; name: string } } | { table: TableRef } | { box: string } | { name: string };
}

/** Both throw a readable error for a unit, connection or centre that is not there. */
export interface Diagrams {
  /** Undefined when it was aborted or superseded. */
  draw(request: DiagramRequest, signal?: AbortSignal): Promise<(Picture & { total: number }) | undefined>;
  write(request: DiagramRequest, format: DiagramFormat, signal?: AbortSignal): Promise<string>;
  close(): Promise<void>;
}

const MOST_BOXES = 1500;

export function createDiagrams({ contextOf }: Engine, databases: Databases): Diagrams {
  const canvases = createCanvases(createLayoutThread());

  function wholeOf({ of }: DiagramRequest): Diagram {
    if ("unit" in of) return diagramOfUnit(of.unit, contextOf(of.unit));
    const { live, units } = databases.access(of.connection);
    return diagramOfDatabase(live, new Map(units.map((unit) => [unit, contextOf(unit)])));
  }

  function partOf(whole: Diagram, { of, around, depth = 1 }: DiagramRequest): Diagram {
    if (!around) return whole;
    if ("name" in around) return neighbourhood(whole, boxNamed(whole, around.name).id, depth);
    const ofTable =
      "table" in around && "connection" in of && tableId(databases.access(of.connection).live, around.table);
    const centre = whole.boxes.find(({ id, kind, code }) => {
      if ("entity" in around)
        return kind !== "link" && code?.name === around.entity.name && code.file === around.entity.file;
      return id === ("box" in around ? around.box : ofTable);
    });
    if (!centre) throw new Error(`What this diagram was drawn around is no longer in ${whole.title}.`);
    return neighbourhood(whole, centre.id, depth);
  }

  function pictureOf(
    diagram: Diagram,
    { canvas, detail }: DiagramRequest,
    signal?: AbortSignal,
  ): Promise<Picture | undefined> {
    const { length } = diagram.boxes;
    if (length > MOST_BOXES)
      throw new Error(
        `${length} tables are too many for one picture. Draw the neighbourhood of one, or export Mermaid or DBML.`,
      );
    return draw(diagram, detail ?? detailFor(diagram), (graph) => canvases.layOut(canvas, graph, signal));
  }

  return {
    async draw(request, signal) {
      const whole = wholeOf(request);
      const picture = await pictureOf(partOf(whole, request), request, signal);
      return picture && { total: whole.boxes.length, ...picture };
    },
    async write(request, format, signal) {
      const diagram = partOf(wholeOf(request), request);
      if (format === "dbml") return toDbml(diagram);
      if (format === "mermaid") return toMermaid(diagram, request.detail ?? "all");
      const picture = await pictureOf(diagram, request, signal);
      if (!picture) throw new Error("The diagram changed while it was being exported. Export it again.");
      return toSvg(picture);
    },
    close: canvases.close,
  };
}

function boxNamed({ boxes, title }: Diagram, wanted: string): Box {
  const namesOf = ({ name, table, kind }: Box): (string | undefined)[] =>
    kind === "child" || !table ? [name] : [name, tableName(table), table.name];
  const found = boxes.find(({ name }) => name === wanted) ?? boxes.find((box) => namesOf(box).includes(wanted));
  if (found) return found;
  const known = boxes.flatMap(({ name }) => name ?? []);
  throw new Error(`${title} has no entity or table named "${wanted}".${suggestionFor(wanted, known)}`);
}
