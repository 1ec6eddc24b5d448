import type { RowRequests } from "../protocol";
import type { Handlers } from "./handlers";

export const rowHandlers: Handlers<keyof RowRequests> = {};
