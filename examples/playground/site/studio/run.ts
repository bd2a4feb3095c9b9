// One study on its way through the pool: it draws the estimates as they come, and keeps the results for download.
import type { Progress, ResultOf, SolverName } from 'wellposed';
import { writeJson } from 'wellposed/io';
import { plotResult, toSvg } from 'wellposed/plot';
import type { Pool } from 'wellposed/workers';
import { duration, messageOf, percent, short } from '../format.js';
import type { Drawing, Fact, Widths } from '../panels/panel.js';
import {
  type Answer,
  type Card,
  type Download,
  type Frame,
  GAP,
  NARROWEST_PAIR,
  type Picture,
  type State,
} from './messages.js';
import type { Prepared, Study } from './study.js';

/** A run waits this long, so that a slider or a handle in motion starts no solve at every step. */
const SETTLING_MS = 120;
const LEAST_FRAME_GAP_MS = 40;

function widthsOf(room: number): Widths {
  const full = Math.max(240, Math.min(1600, Math.floor(room)));
  return { full, half: full < NARROWEST_PAIR ? full : Math.floor((full - GAP) / 2) };
}

/** Figures that stay the same from frame to frame are rendered once. */
const pictures = new WeakMap<object, Picture>();

function pictureOf(drawing: Drawing): Picture | undefined {
  if (!drawing) return undefined;
  const { placement, ...figure } = drawing;
  const { width, height } = figure;
  if (!pictures.has(drawing)) pictures.set(drawing, { svg: toSvg(figure), width, height, placement });
  return pictures.get(drawing);
}

function sharedFacts(result: ResultOf<SolverName>, milliseconds: number): Fact[] {
  const facts: Fact[] = [
    ['Wall time', duration(milliseconds)],
    ['Iterations', `${result.iterations} (${result.stopReason})`],
  ];
  if (!('regularization' in result) || !result.regularization) return facts;
  return [
    ...facts,
    ['Regularisation', `${short(result.regularization.value, 2)} (${result.regularization.rule})`],
  ];
}

/** With each formula as a problem file has it. */
function described(value: unknown): unknown {
  if (typeof value === 'function' && 'formula' in value) return { formula: value.formula };
  if (Array.isArray(value)) return value.map(described);
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, own]) => [key, described(own)]));
}

export class Run {
  private state: State = 'solving';
  private status: string;
  private prepared?: Prepared;
  private cards?: Card[];
  private readonly times: number[] = [];
  private readonly aborter = new AbortController();
  private isCancelled = false;
  private timer?: ReturnType<typeof setTimeout>;
  private nextFrame = 0;

  constructor(
    private readonly number: number,
    private readonly study: Study,
    private width: number,
    private readonly post: (answer: Answer) => void,
  ) {
    this.status = study.preparing;
  }

  async complete(pool: Pool): Promise<void> {
    this.drawSoon();
    try {
      await new Promise((resolve) => setTimeout(resolve, SETTLING_MS));
      this.aborter.signal.throwIfAborted();
      const { files } = (this.prepared = await this.study.prepare());
      this.status = 'Solving…';
      this.drawSoon();
      await Promise.all(files.map((_, track) => this.solve(pool, track)));
      const isCutShort = this.study.tracks.some(({ result }) => result?.stopReason === 'stopped');
      if (isCutShort) this.end('stopped', 'Stopped, with the best estimate so far.');
      else this.end('solved', `Solved in ${duration(Math.max(...this.times))}.`);
    } catch (error) {
      if (this.aborter.signal.aborted) return this.end('stopped', 'Stopped.');
      this.aborter.abort();
      this.end('failed', messageOf(error));
    }
  }

  /** The solver ends its step and returns its best estimate. If it has none, or is asked twice, it is aborted. */
  stop(): void {
    const hasEstimate = this.study.tracks.some(({ estimate }) => estimate);
    if (this.state !== 'solving' || !hasEstimate) return this.aborter.abort();
    [this.state, this.status] = ['stopping', 'Stopping after this step…'];
    this.send({});
  }

  /** Ends it without a word. */
  cancel(): void {
    this.isCancelled = true;
    this.aborter.abort();
  }

  resize(width: number): void {
    this.width = width;
    this.drawSoon();
  }

  download(what: Download, track: number): void {
    const [file, { result }] = [this.prepared?.files[track], this.study.tracks[track]];
    if (!file || !result) return;
    const { solver, problem } = file;
    const makers = {
      result: () => writeJson({ version: 1, solver, result }),
      problem: () => writeJson(described(file)),
      figure: () => toSvg(plotResult(solver, problem, result)),
    };
    const name = `${this.study.name}${track > 0 ? '-paper' : ''}-${what}.${what === 'figure' ? 'svg' : 'json'}`;
    this.post({ kind: 'file', name, text: makers[what]() });
  }

  private async solve(pool: Pool, index: number): Promise<void> {
    const [track, start] = [this.study.tracks[index], performance.now()];
    const onProgress = ({ residual, iteration, estimate }: Progress<unknown>): 'stop' | undefined => {
      track.history.push({ residual });
      track.estimate = estimate;
      if (this.state === 'stopping') return 'stop';
      this.status = `Iteration ${iteration}, misfit ${percent(residual)}`;
      // If the result is just behind this estimate, it should not wait for the drawing.
      this.drawSoon(LEAST_FRAME_GAP_MS);
      return undefined;
    };
    const file = (this.prepared as Prepared).files[index];
    track.result = (await pool.solveProblem(file, { signal: this.aborter.signal, onProgress })).result;
    track.history = track.result.history;
    this.times[index] = performance.now() - start;
    this.drawSoon();
  }

  private end(state: State, status: string): void {
    [this.state, this.status] = [state, status];
    this.cards = this.study.tracks.flatMap(({ heading, color, result }, index): Card[] => {
      if (!this.prepared || (!result && state === 'failed')) return [];
      const facts = result ? [...this.study.facts(result), ...sharedFacts(result, this.times[index])] : [];
      const warnings = result?.warnings.map(({ message }) => message) ?? [
        'It was stopped before it had a result.',
      ];
      return [{ heading, color, facts, notes: [...this.prepared.notes, ...warnings], hasResult: !!result }];
    });
    this.draw();
  }

  /** Drawing takes at most half of this thread's time, so that it still hears of a stop or a change. */
  private drawSoon(leastWait = 0): void {
    this.timer ??= setTimeout(() => this.draw(), Math.max(leastWait, this.nextFrame - performance.now()));
  }

  private draw(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (this.isCancelled) return;
    const start = performance.now();
    try {
      this.send({ pictures: this.study.draw(widthsOf(this.width)).map(pictureOf) });
    } catch (error) {
      // An early estimate may be past drawing; a later one replaces it.
      if (this.cards) this.send({ pictures: [], status: `${this.status} No figure: ${messageOf(error)}` });
    }
    const end = performance.now();
    this.nextFrame = end + Math.max(LEAST_FRAME_GAP_MS, end - start);
  }

  private send(parts: Partial<Frame>): void {
    const { number: run, state, status, cards } = this;
    this.post({ kind: 'frame', run, state, status, cards, code: this.prepared?.code, ...parts });
  }
}
