// Draws from the prior, which show what its constants mean.
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import { checkFields, checkInteger } from '../../../common/checks.js';
import { requireMemory } from '../../../common/memory-budget.js';
import { checkMaxMemory, checkSeed } from '../../../common/solver.js';
import { RandomStream } from '../../../numerics/random/stream.js';
import { cellCount, type Domain, DOMAIN_FIELDS, readDomain, resultCount } from './domain.js';
import { CasBasis, modesOf } from './fourier/basis.js';
import { LayerStack } from './fourier/stack.js';
import { Synthesis, synthesisBytes } from './fourier/synthesis.js';
import { CosineLayer, interpolationTo, PixelLayer } from './grid/layers.js';
import { type Layer, PRIOR_OPTIONS, type PriorPlan, readPrior } from './prior.js';
import { toLengthScales } from './report.js';
import type { LayeredDomain, LayeredDrawOptions, LayeredDraws } from './types.js';

const USUAL_FIELD: Layer = { rate: 10, std: 1 };

/** Writes a field of mean 0, and its last hyperlayer if it has one. */
type Draw = (random: RandomStream, values: CoreArray, exponents: CoreArray) => void;
/** Refuses more bytes than there are, and returns how many are left. */
type Reserve = (bytes: number) => number;

function fourierDraw(
  scope: Scope,
  domain: Domain,
  { hyperlayers, modes: given }: PriorPlan,
  field: Layer,
  reserve: Reserve,
): Draw {
  const [modes, depth] = [modesOf(domain, given, false), hyperlayers.length];
  reserve(8 * modes.size * (depth + 2) * (modes.size + 50) + synthesisBytes(domain, modes, domain.at));
  const basis = new CasBasis(scope, domain, modes);
  const [stack, output] = [new LayerStack(scope, basis, depth), new Synthesis(scope, basis, domain.at)];
  const white = scope.uninitialized((depth + 1) * basis.size);
  stack.setPrior([...hyperlayers, field]);
  return (random, values, exponents) => {
    stack.descend(random.normal(white));
    output.apply(stack.field(depth), values);
    if (depth > 0) output.apply(stack.field(depth - 1), exponents);
  };
}

function gridDraw(
  scope: Scope,
  domain: Domain,
  { hyperlayers }: PriorPlan,
  field: Layer,
  reserve: Reserve,
): Draw {
  const layer = new PixelLayer(scope, domain, reserve(300 * cellCount(domain)));
  const above = hyperlayers.map((constants) => new CosineLayer(scope, domain, constants));
  const [output, white] = [
    interpolationTo(domain, domain.at).open(scope),
    scope.uninitialized(cellCount(domain)),
  ];
  return (random, values, exponents) => {
    for (const hyperlayer of above) hyperlayer.apply(random.normal(white), layer.exponents);
    layer.assemble(field);
    output.apply(layer.colour(random.normal(white), white), values);
    output.apply(layer.exponents, exponents);
  };
}

/** Signals or images from a layered prior, with their local length scales. By default `length` is a tenth of the box, and `std` is 1. */
export function sampleLayeredPrior(
  domain: LayeredDomain & { shape: readonly number[] },
  options: LayeredDrawOptions = {},
): LayeredDraws {
  const place = readDomain(checkFields('domain', domain, DOMAIN_FIELDS));
  const plan = readPrior(
    checkFields('options', options, [...PRIOR_OPTIONS, 'samples', 'seed', 'maxMemory']),
    place,
  );
  const [rows, columns] = [checkInteger('options.samples', options.samples ?? 1, 1), resultCount(place)];
  const [seed, maxMemory] = [checkSeed(options.seed), checkMaxMemory(options.maxMemory)];
  const field = { rate: plan.rate ?? USUAL_FIELD.rate, std: plan.std ?? USUAL_FIELD.std };
  const reserve: Reserve = (bytes) => {
    const all = bytes + 16 * rows * columns;
    requireMemory(
      `drawing ${rows} fields of ${columns} values`,
      all,
      maxMemory,
      'raise maxMemory, or ask for fewer samples, cells or modes',
    );
    return maxMemory - all;
  };
  return withScope((scope) => {
    const draw = (plan.form === 'grid' ? gridDraw : fourierDraw)(scope, place, plan, field, reserve);
    const [random, values, exponents] = [
      new RandomStream(scope, seed),
      scope.zeros(rows * columns),
      scope.zeros(rows * columns),
    ];
    for (let row = 0; row < rows; row++)
      draw(random, values.part(row * columns, columns), exponents.part(row * columns, columns));
    scope.kernels.shift(values.pointer, plan.level ?? 0, values.pointer, values.length);
    return {
      samples: { rows, columns, data: values.copy() },
      lengthScales: { rows, columns, data: toLengthScales(exponents, place, field).copy() },
      shape: place.resultShape,
    };
  });
}
