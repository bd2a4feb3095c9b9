// The figures of a tab: a first row above the results, and the rest below them.
import { GAP, NARROWEST_PAIR, type Picture } from '../studio/messages.js';
import { element } from './dom.js';
import type { Grip } from './grip.js';

interface Slot {
  root: HTMLElement;
  canvas: HTMLElement;
  picture?: Picture;
}

function emptySlot(): Slot {
  const canvas = element('div');
  return { root: element('figure', { hidden: '' }, canvas), canvas };
}

export class Gallery {
  readonly lead = element('div', { class: 'figures lead' });
  readonly rest = element('div', { class: 'figures rest' });
  private readonly slots: Slot[] = [];

  constructor(private readonly grip?: Grip) {}

  get width(): number {
    return Math.floor(this.lead.getBoundingClientRect().width);
  }

  /** The elements stay, so that a drag and the focus outlive a redraw. */
  show(pictures: (Picture | undefined)[]): void {
    for (const { root } of this.slots.splice(pictures.length)) root.remove();
    const half = (this.width - GAP) / 2;
    const isNarrow = this.width < NARROWEST_PAIR;
    let taken = 0;
    pictures.forEach((picture, index) => {
      const slot = (this.slots[index] ??= emptySlot());
      slot.root.classList.toggle('stale', !picture);
      if (picture && picture.svg !== slot.picture?.svg) this.fill(slot, picture);
      const isWide = isNarrow || (slot.picture?.width ?? 0) > 1.6 * half;
      slot.root.classList.toggle('wide', isWide);
      taken += isWide ? 2 : 1;
      const row = taken <= 2 ? this.lead : this.rest;
      const next = this.slots.slice(index + 1).find(({ root }) => root.parentElement === row);
      if (slot.root.parentElement !== row) row.insertBefore(slot.root, next?.root ?? null);
    });
  }

  private fill(slot: Slot, picture: Picture): void {
    slot.picture = picture;
    // `toSvg` escapes all text.
    slot.canvas.innerHTML = picture.svg;
    slot.root.hidden = false;
    if (!picture.placement || !this.grip) return;
    if (this.grip.root.parentElement !== slot.root) slot.root.append(this.grip.root);
    this.grip.lieOn(picture);
  }
}
