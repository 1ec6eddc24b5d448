import type { Property } from "../model/entity";

/** The annotation on one line, as a message quotes it. */
export function typeText({ member }: Property): string {
  return `\`${member.annotation?.text.replace(/\s+/g, " ")}\``;
}
