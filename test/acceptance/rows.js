// A card is a module in cards/ that exports `experiments`. Each is { name, run, quick?, needsData? }, where `run`
// returns rows made by the functions here. The quick ones are also part of `npm test`.
import { hasData } from '../support/data.js';

const row = (label, published, measured, bar, pass) => ({ case: label, published, measured, bar, pass });

export const atMost = (label, measured, bar, published = null) =>
  row(label, published, measured, `≤ ${bar}`, measured <= bar);

export const atLeast = (label, measured, bar, published = null) =>
  row(label, published, measured, `≥ ${bar}`, measured >= bar);

export const within = (label, measured, expected, tolerance, published = null) =>
  row(label, published, measured, `${expected} ± ${tolerance}`, Math.abs(measured - expected) <= tolerance);

/** A figure that the card sets no bar for. It fails only if it is not a number. */
export const reported = (label, measured, published = null) =>
  row(label, published, measured, null, Number.isFinite(measured));

export async function rowsOf(card, { name, run, needsData }) {
  if (needsData && !hasData) {
    console.error(`skipped ${card}: ${name} (no measured data; set WELLPOSED_DATA)`);
    return [];
  }
  return (await run()).map((measured) => ({ card, ...measured, case: `${name}: ${measured.case}` }));
}

/** A solve that goes wrong must say so. `measured` is its error. */
export const warned = (label, measured, { warnings }, published = null) =>
  row(
    label,
    published,
    measured,
    'a warning',
    warnings.some(({ code }) => code === 'LARGE_MISFIT'),
  );

/** Within a factor of an independent figure, either way. */
export const near = (label, measured, expected, factor, published = null) =>
  row(
    label,
    published,
    measured,
    `${expected} within ${factor}×`,
    measured <= factor * expected && factor * measured >= expected,
  );
