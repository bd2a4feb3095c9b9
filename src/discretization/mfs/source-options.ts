import { checkInteger, checkPositive, optional } from '../../common/checks.js';
import { invalidInput } from '../../common/errors.js';
import { requireMemory } from '../../common/memory-budget.js';
import type { MatrixInput } from '../../common/shapes.js';
import type { Cloud } from '../geometry/cloud.js';
import { toPointList } from '../geometry/points.js';
import { Region } from '../geometry/region.js';
import type { Choices } from './even-plan.js';

/** Where the sources go. A list has an entry for each boundary: the outer one, then each hole. */
export interface SourceOptions {
  /** The sources, or rings of them, for each boundary. */
  sourceCount?: number;
  /** Their distance from the boundary, along its normal. */
  offset?: number | readonly number[];
  /** They lie on the boundary scaled by this about its middle. One number scales holes by its reciprocal. */
  sourceScale?: number | readonly number[];
  /** Their own points (x, y), or rings (r, z). */
  sources?: MatrixInput;
}

export const SOURCE_OPTIONS = ['sourceCount', 'offset', 'sourceScale', 'sources'];

export function readSourceChoices(options: SourceOptions, medium: Region | Cloud): Choices {
  const given = (['offset', 'sourceScale', 'sources'] as const).filter((name) => options[name] !== undefined);
  if (given.length > 1)
    throw invalidInput(`options.${given[0]} and options.${given[1]} both place the sources; give one`);
  const count = medium instanceof Region ? medium.outlines.length : 1;
  const perOutline = (
    name: 'offset' | 'sourceScale',
    forHole: (value: number) => number,
  ): number[] | undefined => {
    const value = options[name];
    if (value === undefined) return undefined;
    if (!Array.isArray(value)) {
      const first = checkPositive(`options.${name}`, value);
      return Array.from({ length: count }, (_, outline) =>
        outline > 0 && !medium.isExterior ? forHole(first) : first,
      );
    }
    if (value.length !== count)
      throw invalidInput(
        `options.${name} has ${value.length} entries; expected ${count}, one for each boundary`,
      );
    return Array.from(value, (entry, index) => checkPositive(`options.${name}[${index}]`, entry));
  };
  return {
    sourceCount: optional(options.sourceCount, (value) => checkInteger('options.sourceCount', value, 1)),
    offset: perOutline('offset', (offset) => offset),
    sourceScale: perOutline('sourceScale', (factor) => 1 / factor),
    sources: optional(options.sources, (value) => toPointList('options.sources', value)),
  };
}

/** For a fit that lays its sources out before it knows its size. */
export function readDenseChoices(options: SourceOptions, medium: Region | Cloud, maxMemory: number): Choices {
  const choices = readSourceChoices(options, medium);
  const { sourceCount = 0 } = choices;
  requireMemory(
    `a fit of ${sourceCount} sources`,
    8 * sourceCount * sourceCount,
    maxMemory,
    'lower options.sourceCount',
  );
  return choices;
}

export const placesSources = ({ offset, sourceScale, sources }: Choices): boolean =>
  (offset ?? sourceScale ?? sources) !== undefined;
