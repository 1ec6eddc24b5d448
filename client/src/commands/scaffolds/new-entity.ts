import type { Server } from "../../server";

export async function newEntity(_server: Server, _clicked?: unknown): Promise<void> {}
