// What every solving tab has: a status with Solve and Stop, figures, results and code.
import {
  ADD_THE_FILE,
  type Answer,
  type Card,
  type Download,
  type Request,
  type State,
  type Subject,
} from '../studio/messages.js';
import { button, element, save, setIdle, type View } from './dom.js';
import { Gallery } from './gallery.js';
import type { Grip } from './grip.js';
import { Listing } from './listing.js';
import { connect } from './studio.js';

const DOWNLOADS: Record<Download, string> = { result: 'Result', problem: 'Problem file', figure: 'Figure' };

export interface Furnishing {
  intro: HTMLElement;
  controls: HTMLElement[];
  grip?: Grip;
  /** The status while there is nothing to solve. */
  invitation?: string;
  subject(): Subject | undefined;
}

export class Workspace implements View {
  readonly root: HTMLElement;
  private readonly status = element('p', { class: 'status', role: 'status' });
  private readonly solveButton = button('Solve', 'solve', () => this.solve());
  private readonly stopButton = button('Stop', 'stop', () => this.isBusy && this.ask({ kind: 'stop' }));
  private readonly cards = element('div', { class: 'cards' });
  private readonly listing = new Listing();
  private readonly gallery: Gallery;
  private readonly ask: (request: Request) => void;
  private state: State | 'idle' = 'idle';
  private run = 0;
  private width = 0;
  private shownCards = '';

  constructor(
    id: string,
    private readonly furnishing: Furnishing,
  ) {
    const { intro, controls, grip } = furnishing;
    this.ask = connect(id, (answer) => this.receive(answer));
    this.gallery = new Gallery(grip);
    this.root = element(
      'section',
      { class: 'workspace' },
      intro,
      element('div', { class: 'controls' }, ...controls),
      element('div', { class: 'toolbar' }, this.status, this.solveButton, this.stopButton),
      this.gallery.lead,
      this.cards,
      this.gallery.rest,
      this.listing.root,
    );
    new ResizeObserver(() => this.fit()).observe(this.gallery.lead);
  }

  get lacksFile(): boolean {
    return this.state === 'failed' && this.status.textContent.endsWith(ADD_THE_FILE);
  }

  private get isBusy(): boolean {
    return this.state === 'solving' || this.state === 'stopping';
  }

  show(): void {
    if (this.state === 'idle') this.solve();
  }

  /** A run out of sight would only slow the next, so it starts afresh on return. */
  hide(): void {
    if (!this.isBusy) return;
    this.cancel();
    this.report('idle', '');
  }

  solve(): void {
    const subject = this.furnishing.subject();
    setIdle(this.solveButton, !subject);
    if (!subject) return this.clear();
    this.width = this.gallery.width;
    this.report('solving', 'Setting up…');
    this.ask({ kind: 'solve', run: ++this.run, subject, width: this.width });
  }

  private cancel(): void {
    this.run++;
    this.ask({ kind: 'cancel' });
  }

  private clear(): void {
    this.cancel();
    this.gallery.show([]);
    this.showCards([]);
    this.listing.show(undefined);
    this.report('idle', this.furnishing.invitation ?? '');
  }

  private fit(): void {
    const { width } = this.gallery;
    if (width === 0 || width === this.width) return;
    this.ask({ kind: 'resize', width: (this.width = width) });
  }

  private report(state: State | 'idle', status: string): void {
    this.root.dataset.state = this.state = state;
    // A screen reader hears how a run ended, and not every iteration.
    this.status.setAttribute('aria-busy', String(this.isBusy));
    this.status.textContent = status;
    this.stopButton.textContent = state === 'stopping' ? 'Stop now' : 'Stop';
    setIdle(this.stopButton, !this.isBusy);
    this.cards.inert = this.listing.root.inert = this.isBusy;
  }

  private receive(answer: Answer): void {
    if (answer.kind === 'file') return save(answer.name, answer.text);
    if (answer.kind === 'refusal') return this.report('failed', answer.message);
    if (answer.run !== this.run) return;
    const { state, status, pictures, cards, code } = answer;
    if (pictures) this.gallery.show(pictures);
    if (cards) {
      this.showCards(cards);
      this.listing.show(code);
    }
    this.report(state, status);
  }

  private showCards(cards: Card[]): void {
    const content = JSON.stringify(cards);
    if (content !== this.shownCards)
      this.cards.replaceChildren(...cards.map((card, track) => this.cardOf(card, track)));
    this.shownCards = content;
  }

  private cardOf({ heading, color, facts, notes, hasResult }: Card, track: number): HTMLElement {
    const downloads = (Object.keys(DOWNLOADS) as Download[]).map((what) => {
      const node = button(DOWNLOADS[what], `download ${what}`, () =>
        this.ask({ kind: 'download', what, track }),
      );
      node.setAttribute('aria-label', `Download ${DOWNLOADS[what].toLowerCase()}`);
      return node;
    });
    const card = element(
      'article',
      { class: 'card' },
      element('h3', {}, heading),
      element(
        'dl',
        {},
        ...facts.map(([label, value]) =>
          element('div', {}, element('dt', {}, label), element('dd', {}, value)),
        ),
      ),
      notes.length > 0 && element('ul', { class: 'notes' }, ...notes.map((note) => element('li', {}, note))),
      hasResult && element('footer', {}, ...downloads),
    );
    card.style.setProperty('--track', color);
    return card;
  }
}
