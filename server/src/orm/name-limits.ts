import type { DialectId } from "../model/schema";

export interface NameLimit {
  database: string;
  most: number;
  of: "bytes" | "characters";
  /** Whether a longer name is cut short without a word, rather than refused. */
  cuts: boolean;
}

export const nameLimits: Partial<Record<DialectId, NameLimit>> = {
  postgres: { database: "PostgreSQL", most: 63, of: "bytes", cuts: true },
  mysql: { database: "MySQL", most: 64, of: "characters", cuts: false },
  mariadb: { database: "MariaDB", most: 64, of: "characters", cuts: false },
};

export function sizeOf(name: string, { of }: NameLimit): number {
  return of === "bytes" ? Buffer.byteLength(name) : name.length;
}
