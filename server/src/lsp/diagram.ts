import type { DiagramRequests } from "../protocol";
import type { Handlers } from "./handlers";

export const diagramHandlers: Handlers<keyof DiagramRequests> = {};
