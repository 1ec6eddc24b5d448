/** Pans and zooms by writing one transform, so that no frame renders the drawing again. */

export interface Area {
  x: number;
  y: number;
  width: number;
  height: number;
}

const [SMALLEST, LARGEST] = [0.04, 3];
/** Below this the columns cannot be read, and each box shows only its name, enlarged. */
const FAR = 0.5;
const READABLE = 0.85;
const MARGIN = 24;

export class Viewport {
  /** The point of the drawing that is in the middle. */
  private x = 0;
  private y = 0;
  private scale = 1;
  private frame?: SVGSVGElement;
  /** Set from a fit until the user moves, so that the picture goes on fitting. */
  private fitted?: Area;
  /** Stays in sight when the panel shrinks, until the user moves. */
  private held?: Area;
  onZoom?: (scale: number) => void;

  attach(frame: SVGSVGElement): () => void {
    this.frame = frame;
    let before = this.size();
    const observer = new ResizeObserver(() => {
      const now = this.size();
      if (now.width === 0) return;
      this.resized(now.width - before.width, now.height - before.height);
      before = now;
    });
    observer.observe(frame);
    return () => observer.disconnect();
  }

  fit(area: Area): void {
    const { width, height } = this.size();
    this.scale = Math.max(SMALLEST, Math.min(width / area.width, height / area.height, 1.15));
    this.centre(area);
    this.fitted = area;
  }

  /** Leaves the picture where it is from now on, unless the area would go out of sight. */
  hold(area?: Area): void {
    [this.fitted, this.held] = [undefined, area];
  }

  /** Moves no further than it must, unless the area is too small to read. */
  reveal(area: Area): void {
    if (this.scale < READABLE) {
      this.scale = 1;
      this.centre(area);
    }
    this.keepInSight(area);
  }

  /** In pixels of the screen. */
  pan(dx: number, dy: number): void {
    this.moveTo(this.x + dx / this.scale, this.y + dy / this.scale);
  }

  /** In units of the drawing. */
  shift(dx: number, dy: number): void {
    this.moveTo(this.x + dx, this.y + dy);
  }

  /** What is under the pointer stays there. */
  zoom(factor: number, pointer?: { clientX: number; clientY: number }): void {
    const { left, top, width, height } = this.size();
    const [dx, dy] = pointer ? [pointer.clientX - left - width / 2, pointer.clientY - top - height / 2] : [0, 0];
    const before = this.scale;
    this.scale = Math.min(Math.max(before * factor, SMALLEST), LARGEST);
    this.shift(dx / before - dx / this.scale, dy / before - dy / this.scale);
  }

  middle(): Area {
    return { x: this.x, y: this.y, width: 0, height: 0 };
  }

  /** The top left corner stays, so that nothing slides from under the pointer when the details open. */
  private resized(wider: number, taller: number): void {
    const { fitted, held } = this;
    if (fitted) return this.fit(fitted);
    this.pan(wider / 2, taller / 2);
    if (held) this.keepInSight(held);
  }

  private keepInSight(area: Area): void {
    const { width, height } = this.size();
    const within = (middle: number, start: number, length: number, room: number): number => {
      const half = (room / 2 - MARGIN) / this.scale;
      return Math.min(Math.max(middle, start + length - half), start + half);
    };
    this.moveTo(within(this.x, area.x, area.width, width), within(this.y, area.y, area.height, height));
    this.held = area;
  }

  private centre({ x, y, width, height }: Area): void {
    this.moveTo(x + width / 2, y + height / 2);
  }

  private moveTo(x: number, y: number): void {
    [this.x, this.y] = [x, y];
    this.hold();
    this.apply();
  }

  private size(): DOMRect {
    return this.frame?.getBoundingClientRect() ?? new DOMRect();
  }

  private apply(): void {
    const { frame, scale, x, y } = this;
    const { width, height } = this.size();
    if (!frame || width === 0) return;
    const [left, top] = [Math.round(width / 2 - x * scale), Math.round(height / 2 - y * scale)];
    frame.firstElementChild?.setAttribute("transform", `translate(${left} ${top}) scale(${scale})`);
    frame.toggleAttribute("data-far", scale < FAR);
    this.onZoom?.(scale);
  }
}

/** With a direction, only what lies that way counts, and straight ahead counts as nearer. */
export function nearest<T extends Area>(areas: T[], from: Area, [dx, dy] = [0, 0]): T | undefined {
  let best: T | undefined;
  let least = Infinity;
  for (const area of areas) {
    const x = area.x + area.width / 2 - from.x - from.width / 2;
    const y = area.y + area.height / 2 - from.y - from.height / 2;
    const clearance = (dx ? area.width + from.width : area.height + from.height) / 2;
    const ahead = x * dx + y * dy;
    const distance = !dx && !dy ? Math.hypot(x, y) : ahead >= clearance ? ahead + 2.5 * Math.abs(dx ? y : x) : Infinity;
    if (distance < least) [best, least] = [area, distance];
  }
  return best;
}
