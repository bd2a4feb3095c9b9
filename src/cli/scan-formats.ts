// Files that describe their own scan.
import type { ShapedArray } from '../common/shapes.js';
import type { SinogramLayout } from '../solvers/tomography/types.js';
import type { Entries } from './files.js';

export type RealEntry = ShapedArray & { data: Float64Array };

/** What a file says. Flags override it. */
export interface DescribedScan {
  format: string;
  variable: string;
  isCounts: boolean;
  layout: SinogramLayout;
  /** In degrees, unless they are too small for that. */
  angles: Float64Array;
  dark?: RealEntry;
  flat?: RealEntry;
  offset: number | 'auto';
  cellWidth?: number;
  sourceDistance?: number;
  detectorDistance?: number;
}

export function realEntry(entries: Entries, name: string): RealEntry | undefined {
  const entry = Object.hasOwn(entries, name) ? entries[name] : undefined;
  return entry?.kind === 'real' ? entry : undefined;
}

/** The CtData struct of the University of Helsinki: a centred fan-beam sinogram, and its parameters. */
function helsinki(entries: Entries, variable: string): DescribedScan | undefined {
  const struct = /^(.*\.)sinogram$/.exec(variable)?.[1];
  const parameter = (name: string): Float64Array | undefined =>
    realEntry(entries, `${struct}parameters.${name}`)?.data;
  const angles = parameter('angles');
  const [sourceDistance, focalLength] = ['distanceSourceOrigin', 'distanceSourceDetector'].map(
    (name) => parameter(name)?.[0],
  );
  const cellWidth = (parameter('pixelSizePost') ?? parameter('pixelSize'))?.[0];
  if (!angles || sourceDistance === undefined || focalLength === undefined || cellWidth === undefined)
    return undefined;
  const detectorDistance = focalLength - sourceDistance;
  // A cone-beam file is [columns, views, rows], which is not a stack of independent slices.
  if (realEntry(entries, variable)?.shape.length !== 2) return undefined;
  return {
    format: 'Helsinki CtData',
    variable,
    isCounts: false,
    layout: 'views-cells',
    angles,
    offset: 0,
    cellWidth,
    sourceDistance,
    detectorDistance,
  };
}

/** Data Exchange, from synchrotrons: raw parallel projections, with no word on where the axis is. */
function dataExchange(entries: Entries, variable: string): DescribedScan | undefined {
  const group = /^(.*\.|)data$/.exec(variable)?.[1];
  const [angles, dark, flat] = ['theta', 'data_dark', 'data_white'].map((name) =>
    realEntry(entries, `${group}${name}`),
  );
  if (!angles || realEntry(entries, variable)?.shape.length !== 3) return undefined;
  return {
    format: 'Data Exchange',
    variable,
    isCounts: flat !== undefined,
    layout: 'views-slices-cells',
    angles: angles.data,
    dark,
    flat,
    offset: 'auto',
  };
}

/** The scans in a file; with `variable`, only the one that holds it. */
export function describedScans(entries: Entries, variable?: string): DescribedScan[] {
  const names = Object.keys(entries).filter(
    (name) => variable === undefined || name === variable || name.startsWith(`${variable}.`),
  );
  return names.flatMap((name) => helsinki(entries, name) ?? dataExchange(entries, name) ?? []);
}
