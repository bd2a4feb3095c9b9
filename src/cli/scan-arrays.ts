// Finds the arrays that flags refer to: in the scan, in another file, or spelled out.
import { formatShape, isFlat } from '../common/arrays.js';
import { invalidInput } from '../common/errors.js';
import { type Entries, exists, readEntries } from './files.js';
import { type RealEntry, realEntry } from './scan-formats.js';
import { printable } from './terminal.js';
import { numberIn } from './values.js';

const MOST_ANGLES = 1e7;

function listed(entries: Entries, names: string[]): string {
  const described = names
    .slice(0, 12)
    .map((name) => `${name} (${formatShape(realEntry(entries, name)?.shape ?? [])})`);
  return printable(described.join(', ')) + (names.length > 12 ? ', …' : '');
}

const realNames = (entries: Entries): string[] =>
  Object.keys(entries).filter((name) => realEntry(entries, name));

/** The array named, or else the file's only image, or the only one that is called a sinogram. */
export function readingsIn(entries: Entries, path: string, variable: string | undefined): RealEntry {
  const images = realNames(entries).filter((name) => !isFlat(realEntry(entries, name)?.shape ?? []));
  const likely = images.length > 1 ? images.filter((name) => /sino/i.test(name)) : images;
  const name = variable ?? (likely.length === 1 ? likely[0] : undefined);
  const entry = name === undefined ? undefined : realEntry(entries, name);
  if (entry) return entry;
  if (images.length === 0)
    throw invalidInput(`${path} holds no real array with two or three axes; see wellposed inspect`);
  const found = variable === undefined ? 'holds several arrays' : `has no real array '${variable}'`;
  throw invalidInput(`${path} ${found}; choose with --variable among ${listed(entries, images)}`);
}

/** A variable of the scan, or a file that holds one array. */
export async function arrayNamed(
  flag: string,
  spec: string,
  entries: Entries,
  otherForm: string,
): Promise<RealEntry> {
  const variable =
    realEntry(entries, spec) ?? realEntry(entries, spec.replace(/^\//, '').replaceAll('/', '.'));
  if (variable) return variable;
  if (!exists(spec)) {
    throw invalidInput(
      `${flag} ${spec} is not ${otherForm}, a file, or a variable of the scan, which has ${listed(entries, realNames(entries))}`,
    );
  }
  // Were an empty line a missing value, the count would be short and be refused.
  const inFile = await readEntries(spec, { emptyRows: 'skip' });
  const names = realNames(inFile);
  if (names.length !== 1)
    throw invalidInput(`${flag} ${spec} holds ${names.length} real arrays; expected one`);
  return realEntry(inFile, names[0]) as RealEntry;
}

/**
 * `first:step:last`, a variable or a file. A step that was rounded, as in 0:0.786:360, is taken to hit `last` when that
 * gives one of the `lengths` of the scan's axes.
 */
export async function anglesNamed(
  flag: string,
  spec: string,
  entries: Entries,
  lengths: readonly number[],
): Promise<Float64Array> {
  const parts = spec.split(':').map(numberIn);
  if (parts.length !== 3 || parts.includes(undefined)) {
    const { shape, data } = await arrayNamed(flag, spec, entries, 'first:step:last');
    if (isFlat(shape)) return data;
    throw invalidInput(`${flag} ${spec} is ${formatShape(shape)}; expected one row or column of angles`);
  }
  const [first, step, last] = parts as number[];
  const steps = (last - first) / step;
  if (!(steps >= 0 && steps < MOST_ANGLES))
    throw invalidInput(`${flag} ${spec} does not lead from ${first} to ${last}; expected first:step:last`);
  const nearest = Math.round(steps);
  const hitsLast = nearest > 0 && Math.abs(steps - nearest) < 0.1 && lengths.includes(nearest + 1);
  const spacing = hitsLast ? (last - first) / nearest : step;
  return Float64Array.from(
    { length: (hitsLast ? nearest : Math.floor(steps + 1e-9)) + 1 },
    (_, view) => first + view * spacing,
  );
}
