import type { Property } from "../../model/entity";
import type { MemberFact } from "../../model/facts";
import { spanKey, type Span } from "../../model/span";

/** The members that a property's path names: its embeddeds from the outermost, and then its own. */
export function membersOnPath({ embeddedIn, member }: Property): MemberFact[] {
  return [...embeddedIn.map((each) => each.member), member];
}

export function distinctPlaces(places: (Span | undefined)[]): Span[] {
  return [...new Map(places.flatMap((at) => (at ? [[spanKey(at), at] as const] : []))).values()];
}
