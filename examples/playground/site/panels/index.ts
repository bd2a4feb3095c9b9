import { conductivity } from './conductivity.js';
import { echo } from './echo.js';
import type { Panel } from './panel.js';
import { pipe } from './pipe.js';
import { pit } from './pit.js';
import { spectrum } from './spectrum.js';
import { tomography } from './tomography.js';
import { cavity } from './void.js';

/** Each is checked against its own solver and settings where it is written; the page and the studio treat them alike. */
export const PANELS = [tomography, spectrum, conductivity, cavity, pit, pipe, echo] as unknown as Panel[];
