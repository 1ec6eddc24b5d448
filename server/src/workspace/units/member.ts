import { refKey, type DeclarationRef } from "../../model/facts";
import { joinedKey } from "../../model/keys";

/** An entity as one unit has it. */
export type Member = [unit: string, ref: DeclarationRef];

export function membersOf(units: { id: string; members: DeclarationRef[] }[]): Member[] {
  return units.flatMap(({ id, members }) => members.map((ref): Member => [id, ref]));
}

export function memberKey([unit, ref]: Member): string {
  return joinedKey(unit, refKey(ref));
}
