import type { ComponentChildren, JSX } from "preact";
import { useRef, useState } from "preact/hooks";

/** A button that discloses other buttons. They exist only while it is open. */
export function Menu(props: { label: string; title: string; children: ComponentChildren }): JSX.Element {
  const [open, setOpen] = useState(false);
  const root = useRef<HTMLDivElement>(null);

  function onKeyDown(event: KeyboardEvent): void {
    const buttons = [...root.current!.querySelectorAll("button")];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) {
      event.preventDefault();
      buttons.at((buttons.indexOf(event.target as HTMLButtonElement) + step) % buttons.length)!.focus();
    } else if (event.key === "Escape") {
      setOpen(false);
      buttons[0]!.focus();
    }
  }

  return (
    <div
      class="menu"
      ref={root}
      onKeyDown={onKeyDown}
      onFocusOut={({ relatedTarget }) => root.current?.contains(relatedTarget as Node | null) || setOpen(false)}
    >
      <button class="opens" aria-expanded={open} title={props.title} onClick={() => setOpen(!open)}>
        {props.label}
      </button>
      {open && (
        <div class="popup" onClick={() => setOpen(false)}>
          {props.children}
        </div>
      )}
    </div>
  );
}
