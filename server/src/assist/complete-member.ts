/** A column that nothing maps, as the whole property that its quick fix would add, but at the cursor. */
import { liveTableOf } from "../diff/differences";
import type { SourceChange } from "../model/change";
import type { Completion } from "../model/information";
import { contains, type Span } from "../model/span";
import { isUnknown } from "../model/unknown";
import { mainTable } from "../orm/entities";
import { mappingOf, type Scope } from "../rules/database/adopt/scope";
import { adoptUnmapped } from "../rules/database/adopt/unmapped";
import type { TypedMember } from "../source/cursor";
import { textEditsFor } from "../source/edits";
import type { TextOf } from "../source/edits/modules";
import { describeColumn, sqlType } from "./column-text";
import type { Subject } from "./mapped";
import { code } from "./markdown";

export function completeMember({ word, classStart }: TypedMember, subjects: Subject[], textOf: TextOf): Completion[] {
  const subject = subjects.find(
    ({ entity, database }) => database && entity.at.file === word.file && entity.at.start === classStart,
  );
  const scope = subject && scopeOf(subject);
  if (!scope) return [];
  const { live, database } = scope;
  const offers = live.columns
    .filter(({ name }) => !mappingOf(scope, name))
    .flatMap((column) =>
      adoptUnmapped(scope, column).flatMap(({ changes }): Completion[] => {
        const label = changes.findLast((change) => change.kind === "add-member")?.member.name;
        const edits = textEditsFor(movedTo(word, changes), textOf);
        const edit = edits.find(({ at }) => contains(at, word));
        if (label === undefined || !edit || edits.some(({ at }) => at.file !== word.file)) return [];
        const { id } = database.dialect;
        return [
          {
            label,
            kind: "new-property",
            detail: [column.name, sqlType(column, id)].filter(Boolean).join(" "),
            documentation: `Maps ${code(column.name)} of ${code(live.name)}: ${describeColumn(column, live, id)}`,
            filterText: `${label} ${column.name}`,
            edit,
            otherEdits: edits.filter((other) => other !== edit),
          },
        ];
      }),
    );
  // Each column of a composite foreign key leads to the same relation.
  return offers.filter(({ edit }, index) => offers.findIndex((other) => other.edit.text === edit.text) === index);
}

/** None where code that is not in sight may map the columns already. */
function scopeOf(subject: Subject): Scope | undefined {
  const { entity, unit, database } = subject;
  const implied = mainTable(entity, unit);
  const live = implied && database && liveTableOf(implied, database);
  if (!live || entity.gaps.length > 0 || implied.columns.some(({ name }) => isUnknown(name))) return undefined;
  return { adopter: unit.adopter, ...subject, database, implied, live };
}

function movedTo(place: Span, changes: SourceChange[]): SourceChange[] {
  return changes.map((change) => (change.kind === "add-member" ? { ...change, place } : change));
}
