// From a bare sinogram and the form to a problem file that refers to it.
import { type Entry, readArrays } from 'wellposed/io';
import { messageOf } from '../format.js';
import type { ScanForm } from './messages.js';

interface Found {
  file: string;
  name: string;
  /** Absent for a file's only array. */
  variable?: string;
  shape: number[];
  data: Float64Array;
}

export interface Scan {
  problem: object;
  /** Even angles, unless the files have their own. */
  sweep?: { views: number; span: number };
  notes: string[];
}

const axesOf = ({ shape }: Found): number => shape.filter((extent) => extent > 1).length;
const titleOf = ({ file, variable, shape }: Found): string =>
  `${variable === undefined ? file : `${variable} in ${file}`} (${shape.join('×')})`;
const referenceTo = ({ file, variable }: Found): object => ({ file, variable });

async function arraysIn(contents: Map<string, Uint8Array>): Promise<Found[]> {
  const found: Found[] = [];
  for (const [file, bytes] of contents) {
    const entries: Record<string, Entry> = await readArrays(bytes).catch((error: unknown) => {
      const mend = /options\./.test(messageOf(error)) ? '. A problem file can give such options.' : '';
      throw new Error(`${file}: ${messageOf(error)}${mend}`);
    });
    const isAlone = Object.keys(entries).length === 1;
    for (const [name, entry] of Object.entries(entries))
      if (entry.kind === 'real') found.push({ ...entry, file, name, variable: isAlone ? undefined : name });
  }
  return found;
}

function sinogramAmong(arrays: Found[], files: string[]): Found {
  const images = arrays.filter((array) => axesOf(array) === 2);
  const likely = images.length > 1 ? images.filter((array) => /sino/i.test(titleOf(array))) : images;
  if (likely.length === 1) return likely[0];
  if (images.length > 1) {
    const names = images.slice(0, 6).map(titleOf).join(', ');
    throw new Error(`Several arrays could be the sinogram: ${names}. Add a problem file that names one.`);
  }
  const stack = arrays.find((array) => axesOf(array) > 2);
  throw new Error(
    stack
      ? `${titleOf(stack)} has over two axes. Give one grey slice or a problem file, or use “wellposed reconstruct”.`
      : `There is no sinogram in ${files.join(', ')}: expected a table or an array of views × cells.`,
  );
}

/** The fan of a Helsinki CtData struct. */
function describedFan(arrays: Found[], sinogram: Found): Record<string, number> | undefined {
  const parameter = (name: string): number | undefined =>
    arrays.find((array) => array.name === sinogram.name.replace(/sinogram$/, `parameters.${name}`))?.data[0];
  const [sourceDistance, focalLength] = ['distanceSourceOrigin', 'distanceSourceDetector'].map(parameter);
  const cellWidth = parameter('pixelSizePost') ?? parameter('pixelSize');
  if (!sinogram.name.endsWith('sinogram') || !sourceDistance || !focalLength || !cellWidth) return undefined;
  return { cellWidth, sourceDistance, detectorDistance: focalLength - sourceDistance };
}

function numberIn(label: string, text: string): number | undefined {
  if (text.trim() === '') return undefined;
  const value = Number(text.replace(',', '.').replace('−', '-'));
  if (!Number.isFinite(value)) throw new Error(`${label} is '${text}'; expected a number.`);
  return value;
}

export async function scanOf(contents: Map<string, Uint8Array>, form: ScanForm): Promise<Scan> {
  const arrays = await arraysIn(contents);
  const sinogram = sinogramAmong(arrays, [...contents.keys()]);
  const extents = sinogram.shape.filter((extent) => extent > 1);
  const [views, cells] = form.layout === 'cells-views' ? extents.toReversed() : extents;

  // An array of angles has a name that says so, or a file to itself.
  const lists = arrays.filter(
    (array) =>
      axesOf(array) === 1 && (array.variable === undefined || /angle|theta|deg|rad/i.test(array.name)),
  );
  const angles = lists.find(({ data }) => data.length === views);
  if (!angles && lists.length > 0)
    throw new Error(
      `${titleOf(sinogram)} has ${views} views, but ${titleOf(lists[0])} has ${lists[0].data.length} angles. Check what the rows are.`,
    );
  const unit = angles?.data.every((angle) => Math.abs(angle) < 6.3) ? 'radians' : 'degrees';
  const span = numberIn('The sweep', form.span) ?? 180;

  const fan = describedFan(arrays, sinogram);
  const sourceDistance = numberIn('Source to axis', form.sourceDistance) ?? fan?.sourceDistance;
  const detectorDistance = numberIn('Axis to detector', form.detectorDistance) ?? fan?.detectorDistance;
  const kind = sourceDistance === undefined && detectorDistance === undefined ? 'parallel' : 'fan';
  const geometry = {
    kind,
    ...(angles && { [unit]: referenceTo(angles) }),
    cellWidth: numberIn('The cell width', form.cellWidth) ?? fan?.cellWidth,
    offset: form.offset === 'auto' ? 'auto' : undefined,
    sourceDistance,
    detectorDistance,
  };
  const from = angles ? `at the ${unit} in ${titleOf(angles)}` : `evenly over ${span}°`;
  return {
    problem: {
      [form.values === 'counts' ? 'counts' : 'sinogram']: referenceTo(sinogram),
      layout: form.layout,
      geometry,
      grid: { rows: Math.min(cells, Number(form.pixels)) },
    },
    sweep: angles ? undefined : { views, span },
    notes: [`Read ${titleOf(sinogram)} as ${views} views of a ${kind} beam, ${from}.`],
  };
}
