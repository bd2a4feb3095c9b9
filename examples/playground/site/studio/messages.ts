// What the page and the studio say to each other. Each tab has its own `view`, and counts its runs.
import type { Fact, MethodName, Placement, Settings } from '../panels/panel.js';

/** What a bare sinogram does not say of itself. Fields are as typed; an empty one is found, or left to the solver. */
export type ScanForm = Record<
  'span' | 'layout' | 'values' | 'offset' | 'cellWidth' | 'sourceDistance' | 'detectorDistance' | 'pixels',
  string
>;

export type Subject = { settings: Settings; methods: MethodName[] } | { files: File[]; scan: ScanForm };

export type Download = 'result' | 'problem' | 'figure';

export type Request =
  | { kind: 'solve'; run: number; subject: Subject; width: number }
  | { kind: 'resize'; width: number }
  | { kind: 'stop' | 'cancel' }
  | { kind: 'download'; what: Download; track: number };

export type ToStudio = Request & { view: string };

export interface Picture {
  svg: string;
  width: number;
  height: number;
  placement?: Placement;
}

export interface Card {
  heading: string;
  color: string;
  facts: Fact[];
  notes: string[];
  hasResult: boolean;
}

export type State = 'solving' | 'stopping' | 'solved' | 'stopped' | 'failed';

export interface Frame {
  kind: 'frame';
  run: number;
  state: State;
  status: string;
  /** Absent if they have not changed. */
  pictures?: (Picture | undefined)[];
  /** Once the run has ended. */
  cards?: Card[];
  code?: string;
}

export type Answer =
  Frame | { kind: 'file'; name: string; text: string } | { kind: 'refusal'; message: string };

export type FromStudio = Answer & { view: string };

/** Between two figures in a row, in pixels. */
export const GAP = 16;
/** In less room than this, figures lie one below the other. */
export const NARROWEST_PAIR = 680;

/** Ends the status of a problem whose files are not all there. */
export const ADD_THE_FILE = 'which is not among your files. Add it.';
