// What a run needs to know of its subject, be it a panel or the visitor's files.
import type { ProblemFile, ResultOf, SolverName } from 'wellposed';
import type { Drawing, Fact, Track, Widths } from '../panels/panel.js';

export const COLORS = { default: '#0072b2', paper: '#b8368a' };

export interface Prepared {
  /** One for each track. */
  files: ProblemFile[];
  /** A program that gives the same results. */
  code: string;
  notes: string[];
}

export interface Study {
  /** Begins the names of downloads. */
  name: string;
  tracks: (Track & { heading: string })[];
  /** The status until `prepare` has ended. */
  preparing: string;
  prepare(): Promise<Prepared>;
  draw(widths: Widths): Drawing[];
  facts(result: ResultOf<SolverName>): Fact[];
}
