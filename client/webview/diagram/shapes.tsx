import { h, type VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { Drawing, Shape } from "../../../server/src/protocol";

/** Names arrive as text nodes, and are never parsed as markup. */
function element([tag, attributes, ...children]: Shape): VNode {
  return h(tag, attributes, ...children.map((child) => (typeof child === "string" ? child : element(child)))) as VNode;
}

/** Renders again only when it looks different, so a selection or an edit costs what it touches. */
export function Drawn({ shape }: { shape: Shape }): VNode {
  const looks = useMemo(() => JSON.stringify(shape), [shape]);
  return useMemo(() => element(shape), [looks]);
}

export function Legend({ legend }: Pick<Drawing, "legend">): VNode {
  return (
    <ul class="legend" aria-label="Legend">
      {legend.map(({ symbol, text }) => (
        <li key={text}>
          <svg width="36" height="16" aria-hidden="true">
            <Drawn shape={symbol} />
          </svg>
          {text}
        </li>
      ))}
    </ul>
  );
}
