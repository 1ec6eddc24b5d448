import { refKey, type DeclarationRef } from "../model/facts";

/** An entity as one unit has it. */
export type Member = [unit: string, ref: DeclarationRef];

const keys = new WeakMap<DeclarationRef, { unit: string; key: string }>();

/** Remembered, since an edit looks up every member, and hashing a new key of two paths is most of that. */
export function memberKey([unit, ref]: Member): string {
  let known = keys.get(ref);
  if (known?.unit !== unit) keys.set(ref, (known = { unit, key: `${unit}\0${refKey(ref)}` }));
  return known.key;
}
