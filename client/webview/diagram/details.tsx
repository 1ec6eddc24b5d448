import type { VNode } from "preact";
import type { Drawing, DrawnBox } from "../../../server/src/protocol";
import type { Actions } from "./canvas";

/** All that is known of the selected box, whatever the level of detail. It is also the keyboard's way to a property. */
export function Details({ box, drawing, actions }: { box: DrawnBox; drawing: Drawing; actions: Actions }): VNode {
  const links = drawing.links.filter(({ from, to }) => from === box.id || to === box.id);
  const byId = new Map(drawing.boxes.map((each) => [each.id, each]));
  return (
    <aside class="details" aria-label={`Details of ${box.name}`}>
      <header>
        <h2>{box.name}</h2>
        <button aria-label="Close the details" onClick={() => actions.select(undefined)}>
          ×
        </button>
      </header>
      {box.caption && <p class="muted">{box.caption}</p>}
      <div class="actions">
        {box.entity && <button onClick={() => actions.goToCode(box)}>Go to Code</button>}
        <button disabled={box.id === drawing.centre} onClick={() => actions.drawAround(box)}>
          Neighbourhood
        </button>
      </div>
      {box.notes.map((note) => (
        <p class="note">{note}</p>
      ))}
      {links.length > 0 && <h3>Relations</h3>}
      {links.map(({ from, to, text }) => (
        <button class="entry" onClick={() => actions.visit(byId.get(from === box.id ? to : from)!)}>
          {text}
        </button>
      ))}
      {box.columns.length > 0 && <h3>Columns</h3>}
      {box.columns.map(({ name, type, property, notes }) => {
        const content = [<span>{name}</span>, <span class="muted">{type}</span>];
        return box.entity && property ? (
          <button
            class="entry"
            title={[`Go to ${property}.`, ...notes].join(" ")}
            onClick={() => actions.goToCode(box, property)}
          >
            {content}
          </button>
        ) : (
          <div class="entry" title={notes.join(" ")}>
            {content}
          </div>
        );
      })}
    </aside>
  );
}
