// A handle on a figure, moved by pointer or by arrow keys.
import { short } from '../format.js';
import type { Point } from '../panels/panel.js';
import type { Picture } from '../studio/messages.js';
import { element } from './dom.js';

const DIRECTIONS: Record<string, Point> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

export class Grip {
  readonly root = element('div', {
    class: 'grip',
    tabindex: '0',
    role: 'application',
    'aria-roledescription': 'handle',
  });
  private picture?: Picture;
  private point: Point = [0, 0];
  /** While it is dragged: from the pointer to the handle's middle. */
  private slack?: Point;

  constructor(
    private readonly label: string,
    step: number,
    move: (point: Point) => void,
  ) {
    const { root } = this;
    root.title = `Drag ${label}, or use the arrow keys`;
    root.addEventListener('pointerdown', (event) => {
      const [x, y] = this.pointUnder(event);
      this.slack = [this.point[0] - x, this.point[1] - y];
      root.setPointerCapture(event.pointerId);
    });
    root.addEventListener('pointermove', (event) => {
      if (!this.slack) return;
      const [x, y] = this.pointUnder(event);
      move([x + this.slack[0], y + this.slack[1]]);
    });
    root.addEventListener('lostpointercapture', () => (this.slack = undefined));
    root.addEventListener('keydown', (event) => {
      const direction = DIRECTIONS[event.key];
      if (!direction || event.altKey || event.metaKey) return;
      event.preventDefault();
      const length = event.shiftKey ? 4 * step : step;
      move([this.point[0] + length * direction[0], this.point[1] + length * direction[1]]);
    });
  }

  /** The picture that its parent shows. */
  lieOn(picture: Picture): void {
    this.picture = picture;
    this.place(this.point);
  }

  place([x, y]: Point): void {
    this.point = [x, y];
    const [across, up] = [x, y].map((value) => short(Number(value.toFixed(2)), 4));
    this.root.setAttribute('aria-label', `Arrow keys move ${this.label}, now at x ${across}, y ${up}`);
    if (!this.picture?.placement) return;
    const { width, height, placement } = this.picture;
    this.root.style.left = `${(100 * (placement.origin[0] + placement.scale[0] * x)) / width}%`;
    this.root.style.top = `${(100 * (placement.origin[1] + placement.scale[1] * y)) / height}%`;
  }

  private pointUnder({ clientX, clientY }: PointerEvent): Point {
    const box = this.root.parentElement?.getBoundingClientRect();
    if (!box || !this.picture?.placement) return this.point;
    const { origin, scale } = this.picture.placement;
    const zoom = this.picture.width / box.width;
    return [
      (zoom * (clientX - box.left) - origin[0]) / scale[0],
      (zoom * (clientY - box.top) - origin[1]) / scale[1],
    ];
  }
}
