import type { Server } from "../../server";

export async function generateRepository(_server: Server, _clicked?: unknown): Promise<void> {}
