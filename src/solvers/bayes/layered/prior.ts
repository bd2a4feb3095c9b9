// The form of the prior and its constants, in the box whose longer side is 1.
import { checkChoice, checkFields, checkInteger, checkNumber, optional } from '../../../common/checks.js';
import { invalidInput } from '../../../common/errors.js';
import type { Domain } from './domain.js';
import type { LayerConstants, LayeredPriorOptions } from './types.js';

export const PRIOR_OPTIONS = ['layers', 'length', 'std', 'level', 'form', 'modes'];
/** Sizes within which no square, and no product of squares, leaves the range of numbers. */
export const [SMALLEST, LARGEST] = [1e-40, 1e40];
const [MOST_LAYERS, MOST_MODES] = [16, 100_000];
/** A signal of more cells, or scattered readings, takes the grid form: the usual series would blur it. */
const LONGEST_FOURIER_SIGNAL = 200;

/** κ̄ and σ. An infinite rate stands for white noise. */
export interface Layer {
  rate: number;
  std: number;
}

/** What is left out is to be fitted. */
export interface PriorPlan extends Partial<Layer> {
  form: 'fourier' | 'grid';
  modes?: number;
  level?: number;
  /** From the top down. */
  hyperlayers: Layer[];
}

/** ν */
export const smoothnessOf = ({ dimension }: Domain): number => 2 - dimension / 2;

/** √(volume/β), the factor of L when an unknown stands for that volume. */
export const gainOf = ({ dimension }: Domain, volume: number, std: number): number =>
  Math.sqrt(volume / (dimension === 1 ? 4 : 4 * Math.PI)) / std;

export const constantsOf = ({ side }: Domain, { rate, std }: Layer): LayerConstants => ({
  length: side / rate,
  std,
});

function readLayer(
  name: string,
  { length, std }: Partial<LayerConstants>,
  { side }: Domain,
  largest: number,
): Partial<Layer> {
  return {
    rate: optional(length, (own) => side / checkNumber(`${name}.length`, own, 1e-8 * side, 1e3 * side)),
    std: optional(std, (own) => checkNumber(`${name}.std`, own, SMALLEST, largest)),
  };
}

function readForm(
  options: LayeredPriorOptions,
  domain: Domain,
  depth: number,
  needsFourier?: string,
): PriorPlan['form'] {
  const reason = [
    needsFourier,
    options.modes !== undefined && 'options.modes',
    domain.isPeriodic && 'a periodic field',
    depth > 1 && 'more than one hyperlayer',
  ].find(Boolean);
  const isSmall =
    domain.dimension === 1 && (domain.points?.columns ?? domain.columns) <= LONGEST_FOURIER_SIGNAL;
  const form = checkChoice('options.form', options.form ?? (reason || isSmall ? 'fourier' : 'grid'), [
    'fourier',
    'grid',
  ]);
  if (form === 'grid' && reason) throw invalidInput(`options.form is 'grid', but ${reason} needs 'fourier'`);
  return form;
}

/** `needsFourier` names anything else that the grid form cannot do. */
export function readPrior(options: LayeredPriorOptions, domain: Domain, needsFourier?: string): PriorPlan {
  const { layers = 1 } = options;
  const depth = Array.isArray(layers)
    ? checkInteger('options.layers.length', layers.length, 0, MOST_LAYERS)
    : checkInteger('options.layers', layers, 0, MOST_LAYERS);
  const form = readForm(options, domain, depth, needsFourier);
  const hyperlayers = Array.from({ length: depth }, (_, index) => {
    const name = `options.layers[${index}]`;
    const given = Array.isArray(layers)
      ? readLayer(name, checkFields(name, layers[index], ['length', 'std']), domain, 10)
      : {};
    const isLast = index === depth - 1;
    const usualRate = isLast && (form === 'fourier' || domain.dimension === 1) ? 30 : 10;
    return { rate: given.rate ?? usualRate, std: given.std ?? (isLast ? 1.5 : 1) };
  });
  return {
    ...readLayer('options', options, domain, LARGEST),
    form,
    modes: optional(options.modes, (own) => checkInteger('options.modes', own, 1, MOST_MODES)),
    level: optional(options.level, (own) => checkNumber('options.level', own, -LARGEST, LARGEST)),
    hyperlayers,
  };
}
