// From a file and flags to a tomography problem.
import { withScope } from '../../bindings/scope.js';
import { formatShape, toDense } from '../common/arrays.js';
import { invalidInput, type Warning } from '../common/errors.js';
import type { Geometry } from '../discretization/rays/geometry.js';
import type { ReadOptions } from '../io/read-arrays.js';
import { edgeLevels, looksLikeCounts } from '../solvers/tomography/edges.js';
import { slicesOf, uploadSlice } from '../solvers/tomography/layout.js';
import type { SinogramLayout, StackInput, TomographyProblem } from '../solvers/tomography/types.js';
import { type Entries, readEntries } from './files.js';
import { anglesNamed, arrayNamed, readingsIn } from './scan-arrays.js';
import { type DescribedScan, describedScans, type RealEntry } from './scan-formats.js';
import { numberIn, readOptionsIn } from './values.js';

export interface ScanFlags extends ReadOptions {
  variable?: string;
  layout?: SinogramLayout;
  slice?: number;
  degrees?: string;
  radians?: string;
  cellWidth?: number;
  offset?: number | 'auto';
  sourceDistance?: number;
  detectorDistance?: number;
  curved?: boolean;
  size?: number;
  pixelSize?: number;
  values?: 'counts' | 'integrals';
  dark?: string;
  flat?: string;
  noise?: number;
}

async function anglesOf(
  entries: Entries,
  shape: readonly number[],
  flags: ScanFlags,
  described: DescribedScan | undefined,
  warnings: Warning[],
): Promise<{ degrees: Float64Array } | { radians: Float64Array }> {
  if (flags.degrees !== undefined)
    return { degrees: await anglesNamed('--degrees', flags.degrees, entries, shape) };
  if (flags.radians !== undefined)
    return { radians: await anglesNamed('--radians', flags.radians, entries, shape) };
  if (!described) {
    throw invalidInput(
      `the scan is ${formatShape(shape)} and does not give its angles; add --degrees or --radians, such as --degrees 0:1:179`,
    );
  }
  const { angles } = described;
  if (described.format !== 'Data Exchange' || angles.some((angle) => Math.abs(angle) > 2 * Math.PI + 0.01))
    return { degrees: angles };
  warnings.push({
    code: 'RADIANS_ASSUMED',
    message: 'no angle in theta is above 2π, so they were read as radians; --degrees overrides that',
  });
  return { radians: angles };
}

function beamOf(
  flags: ScanFlags,
  described: DescribedScan | undefined,
): { kind: 'parallel' | 'fan'; [field: string]: unknown } {
  const { cellWidth, offset, sourceDistance, detectorDistance, curved } = { ...described, ...flags };
  if (sourceDistance === undefined && detectorDistance === undefined && !curved)
    return { kind: 'parallel', cellWidth, offset };
  const needed = {
    '--source-distance': sourceDistance,
    '--detector-distance': detectorDistance,
    '--cell-width': cellWidth,
  };
  const missing = Object.entries(needed).flatMap(([flag, value]) => (value === undefined ? [flag] : []));
  if (missing.length > 0) throw invalidInput(`a fan beam also needs ${missing.join(' and ')}`);
  return {
    kind: 'fan',
    cellWidth,
    offset,
    sourceDistance,
    detectorDistance,
    detector: curved ? 'curved' : 'flat',
  };
}

/** One slice of an array of rank 3, as a stack of one. Others serve every slice as they are. */
function sliceOf(name: string, array: RealEntry, layout: SinogramLayout, slice: number): RealEntry {
  const { slices } = slicesOf(name, toDense(name, array), layout);
  if (slices === 1) return array;
  const axis = layout === 'views-slices-cells' ? 1 : 0;
  const runs = axis === 1 ? array.shape[0] : 1;
  const length = array.data.length / (runs * slices);
  const data = new Float64Array(runs * length);
  for (let run = 0; run < runs; run++) {
    const start = (run * slices + slice) * length;
    data.set(array.data.subarray(start, start + length), run * length);
  }
  return { shape: array.shape.with(axis, 1), data };
}

function seemRaw(readings: RealEntry, layout: SinogramLayout, warnings: Warning[]): boolean {
  const source = slicesOf('the scan', toDense('the scan', readings), layout);
  const isRaw = withScope((scope) =>
    looksLikeCounts(edgeLevels(uploadSlice(scope, source, source.slices >> 1), source.views, source.cells)),
  );
  const message =
    'the scan is brightest at the ends of the detector, so it was read as raw counts; --values integrals overrides that';
  if (isRaw) warnings.push({ code: 'COUNTS_ASSUMED', message });
  return isRaw;
}

/** The scan as a stack. With `needsOneSlice`, a stack is cut down to its middle slice unless one is chosen. */
export async function scanProblem(
  path: string,
  flags: ScanFlags,
  needsOneSlice: boolean,
  warnings: Warning[],
): Promise<TomographyProblem<StackInput>> {
  const entries = await readEntries(path, readOptionsIn(flags));
  const scans = describedScans(entries, flags.variable);
  if (scans.length > 1)
    throw invalidInput(
      `${path} holds several scans; choose with --variable among ${scans.map(({ variable }) => variable).join(', ')}`,
    );
  const described = scans.at(0);
  const readings = readingsIn(entries, path, described?.variable ?? flags.variable);
  const layout = flags.layout ?? described?.layout ?? 'views-cells';
  const geometry = {
    ...beamOf(flags, described),
    ...(await anglesOf(entries, readings.shape, flags, described, warnings)),
  };

  const { slices } = slicesOf('the scan', toDense('the scan', readings), layout);
  const slice = flags.slice ?? (needsOneSlice && slices > 1 ? slices >> 1 : undefined);
  if (slice !== undefined && slice >= slices)
    throw invalidInput(`--slice is ${slice}, but the scan has slices 0 to ${slices - 1}`);
  if (slice !== flags.slice) {
    warnings.push({
      code: 'ONE_SLICE',
      message: `only slice ${slice} of ${slices} was reconstructed; an .npy or .tif output holds them all`,
    });
  }
  const chosen = (name: string, array: RealEntry): RealEntry =>
    slice === undefined ? array : sliceOf(name, array, layout, slice);
  const field = async (name: 'dark' | 'flat'): Promise<number | RealEntry | undefined> => {
    const spec = flags[name];
    const value =
      spec === undefined
        ? described?.[name]
        : (numberIn(spec) ?? (await arrayNamed(`--${name}`, spec, entries, 'a number')));
    if (typeof value !== 'object') return value;
    const isRowPerSlice = slices > 1 && value.shape.length === 2 && value.shape[0] === slices;
    return isRowPerSlice && slice !== undefined
      ? sliceOf(name, { ...value, shape: [slices, 1, value.shape[1]] }, 'views-cells', slice)
      : chosen(name, value);
  };

  const hasFields = flags.dark !== undefined || flags.flat !== undefined;
  if (hasFields && flags.values === 'integrals')
    throw invalidInput('--dark and --flat apply to raw counts, but --values is integrals');
  const isCounts =
    flags.values === undefined
      ? hasFields || described?.isCounts || seemRaw(readings, layout, warnings)
      : flags.values === 'counts';
  const data = chosen('the scan', readings);
  return {
    ...(isCounts
      ? { counts: data, dark: await field('dark'), flat: await field('flat') }
      : { sinogram: data }),
    layout,
    geometry: geometry as Geometry<number | 'auto'>,
    grid: { rows: flags.size, pixelSize: flags.pixelSize },
    noise: flags.noise,
  };
}
