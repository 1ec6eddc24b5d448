/** Printed code, said by meaning so that a file that exists can get it in its own style. */
import type { Expression, Reference } from "../../model/change";
import type { Code } from "./code";

export function expressionOf(code: Code, referenceTo: (name: string) => Reference): Expression {
  switch (code.kind) {
    case "verbatim":
      return { kind: "verbatim", code: code.text };
    case "string":
      return code.unchecked ? { kind: "unchecked", text: code.text } : code.text;
    case "name":
      return { kind: "reference", to: referenceTo(code.name) };
    case "arrow": {
      // A relation's arrows give its target or its inverse side.
      const { name, member } = code.body as Extract<Code, { kind: "name" }>;
      if (member === undefined) return { kind: "thunk", returns: referenceTo(name) };
      return { kind: "selector", parameter: code.parameter, path: [member] };
    }
    case "array":
      return { kind: "array", items: code.items.map((item) => expressionOf(item, referenceTo)) };
    case "object": {
      const entries = code.entries.map(([key, value]) => [key, expressionOf(value, referenceTo)] as const);
      return { kind: "object", entries: Object.fromEntries(entries) };
    }
  }
}
