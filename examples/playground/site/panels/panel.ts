// What a panel is. The page reads its words and controls; the studio measures, solves and draws.
import type { HistoryEntry, OptionsOf, ProblemOf, ResultOf, SolverName } from 'wellposed';
import type { Figure } from 'wellposed/plot';

export type Settings = Record<string, number | string>;
export type Point = [x: number, y: number];
export type Fact = [label: string, value: string];
export type MethodName = 'default' | 'paper';

export interface Slider<Name = string> {
  name: Name;
  label: string;
  stops: number[];
  unit?: string;
}

export interface Choice<Name = string> {
  name: Name;
  label: string;
  choices: Record<string, string>;
}

/** Something to drag, on the first figure. */
export interface Handle<Own = Settings> {
  label: string;
  /** How far an arrow key moves it. */
  step: number;
  place(settings: Own): Point;
  /** The settings that bring it nearest to a point. */
  movedTo(point: Point, settings: Own): Partial<Own>;
}

/** One method's run, as far as it has come. */
export interface Track<Name extends SolverName = SolverName, Estimate = unknown> {
  label: string;
  color: string;
  history: HistoryEntry[];
  estimate?: () => Estimate;
  result?: ResultOf<Name>;
}

/** In pixels. On a narrow screen they are the same. */
export interface Widths {
  half: number;
  full: number;
}

/** The point (x, y) is at origin + scale·(x, y) among the figure's pixels. */
export interface Placement {
  origin: Point;
  scale: Point;
}

/** `undefined` keeps what was there, dimmed, until there is something to show. */
export type Drawing = (Figure & { placement?: Placement }) | undefined;

export interface Scene<Own, Name extends SolverName, Problem, Estimate> extends Widths {
  settings: Own;
  /** Absent until the readings are simulated. */
  problem?: Problem;
  tracks: Track<Name, Estimate>[];
}

export interface Panel<
  Own = Settings,
  Name extends SolverName = SolverName,
  Estimate = unknown,
  Problem extends ProblemOf<Name> = ProblemOf<Name>,
> {
  /** Also the name of its file in experiments/. */
  id: string;
  tab: string;
  family: string;
  title: string;
  story: string;
  solver: Name;
  experiment: { settings: Own; measure(settings: Own): Problem };
  controls: (Slider<keyof Own & string> | Choice<keyof Own & string>)[];
  handle?: Handle<Own>;
  methods: Record<MethodName, { name: string; options: OptionsOf<Name> }>;
  draw(scene: Scene<Own, Name, Problem, Estimate>): Drawing[];
  /** How the result compares with the truth, which the solver never sees. */
  facts(result: ResultOf<Name>, settings: Own): Fact[];
}

export const evenStops = (first: number, last: number, step: number): number[] =>
  Array.from({ length: Math.round((last - first) / step) + 1 }, (_, index) => first + step * index);

export const clamp = (value: number, low: number, high: number): number =>
  Math.min(high, Math.max(low, value));

export const hundredths = (value: number): number => Math.round(100 * value) / 100 + 0;

export function withinDisk([x, y]: Point, radius: number): { x: number; y: number } {
  const shrink = Math.min(1, radius / Math.hypot(x, y));
  return { x: hundredths(shrink * x), y: hundredths(shrink * y) };
}
