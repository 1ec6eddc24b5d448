import type { SqlConsoleRequests } from "../protocol";
import type { Handlers } from "./handlers";

export const sqlConsoleHandlers: Handlers<keyof SqlConsoleRequests> = {};
