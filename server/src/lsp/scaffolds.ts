import type { ScaffoldRequests } from "../protocol";
import type { Handlers } from "./handlers";

export const scaffoldHandlers: Handlers<keyof ScaffoldRequests> = {};
