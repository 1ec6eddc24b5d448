/** A stretch of a file, in UTF-16 offsets. Paths are absolute and use forward slashes on every platform. */
export interface Span {
  file: string;
  start: number;
  end: number;
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.file === inner.file && outer.start <= inner.start && inner.end <= outer.end;
}

export function spanKey(span: Span): string {
  return `${span.file}:${span.start}-${span.end}`;
}
