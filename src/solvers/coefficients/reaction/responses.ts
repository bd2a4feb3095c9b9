// How the probes' readings fall when the rate rises at one knot.
//
// A change δ in the rate lowers u by the y for which Dy + (K + ρ − f′(u))·y = u·δ. That is one scalar equation for each mode, and
// exact, if f does not depend on u. Otherwise f′ is taken to be even over the body, and fitted to the response to a constant δ.
import { type CoreArray, withScope, withScopeSteps } from '../../../../bindings/scope.js';
import type { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { scaleRows } from '../../../numerics/regularize/scaling.js';
import { combine, multiplyEntries, transpose } from '../../../numerics/vector.js';
import type { SensedModes } from './equations.js';
import { widthFor } from './history.js';
import { lowestRate, Model } from './model.js';
import type { Pausing } from './pauses.js';
import type { Track } from './record.js';
import { blend, largestOf } from './series.js';

/** ρ − f′ at each step. `modal` reads the modes' amplitudes, and `trace` is its own at these rates. */
function* effectiveRates(
  modal: Model,
  { values }: SensedModes,
  rates: Float64Array,
  trace: Float64Array,
): Pausing<Float64Array> {
  const steps = rates.length - 1;
  const [clock, rise] = [modal.clockOf(steps), 1e-4 * (modal.unitRate + largestOf(rates))];
  const raised = yield* modal.march(rates.map((rate) => rate + rise));
  const fall = blend(1 / rise, trace, -1 / rise, raised.trace);
  return withScope((scope) => {
    const [products, energies] = [scope.zeros(steps + 1), scope.zeros(steps + 1)];
    const addProducts = (total: CoreArray, x: CoreArray, y: CoreArray): void => {
      multiplyEntries(x, x, y);
      combine(total, 1, total, 1, x);
    };
    values.forEach((value, mode) =>
      withScope((inner) => {
        const [u, y] = [trace, fall].map((series) => inner.copyOf(modal.read(series, mode, steps)));
        combine(u, 1, u, -1, clock.differentiate(inner, inner.clone(y)));
        combine(u, 1, u, -value, y);
        addProducts(products, u, y);
        addProducts(energies, y, y);
      }),
    );
    const [sizes, lowest] = [energies.copy(), lowestRate(clock)];
    const faint = 1e-12 * largestOf(sizes);
    return products
      .copy()
      .map((own, step) => (sizes[step] > faint ? Math.max(own / sizes[step], lowest) : rates[step]));
  });
}

/** Writes a row for each reading of each track in turn, times the root of its weight, and a column for each knot. */
export function* writeResponses(
  out: CoreMatrix,
  model: Model,
  tracks: readonly Track[],
  rates: Float64Array,
): Pausing<void> {
  const { equations, duration, probes, order } = model;
  const sensed = equations.sensed as SensedModes;
  const { values, projectors, starts } = sensed;
  const modal = new Model(
    { ...equations, readouts: projectors, bases: starts, firstReadings: starts },
    duration,
  );
  const { trace } = yield* modal.march(rates);
  const isNonlinear = equations.body.polynomial.length > 1 || equations.body.ofValue;
  const effective = isNonlinear ? yield* effectiveRates(modal, sensed, rates, trace) : rates;
  const [steps, width] = [rates.length - 1, widthFor(out.columns)];
  const clock = model.clockOf(steps);

  yield* withScopeSteps(function* (scope): Pausing<void> {
    const { kernels } = scope;
    const [rows, amplitudes] = [
      scope.zeros(probes * (steps + 1) * width).pointer,
      scope.uninitialized(trace.length),
    ];
    const [rule, readouts, usual] = [clock.rule, sensed.readouts, effective].map(
      (own) => scope.copyOf(own).pointer,
    );
    const [past, shifts] = [scope.uninitialized(width * clock.depth), scope.workspace(8 * (steps + 1))];
    transpose(amplitudes, scope.copyOf(trace), steps + 1, values.length);
    for (let mode = 0; mode < values.length; mode++) {
      const [readout, loads] = [readouts + 8 * mode * probes, amplitudes.pointer + 8 * mode * (steps + 1)];
      kernels.shift(shifts, values[mode], usual, steps + 1);
      kernels.addHatResponses(
        rows,
        width,
        out.columns - 1,
        readout,
        probes,
        loads,
        shifts,
        steps,
        past.fill(0).pointer,
        rule,
      );
      yield;
    }
    tracks.reduce((top, { places, weights }, probe) => {
      const [block, own] = [
        out.block(top, 0, places.length, out.columns),
        rows + 8 * probe * (steps + 1) * width,
      ];
      kernels.sampleSeries(
        block.pointer,
        scope.copyOf(places).pointer,
        block.rows,
        own,
        width,
        out.columns,
        steps,
        order,
      );
      scaleRows(block, scope.copyOf(weights.map(Math.sqrt)));
      return top + block.rows;
    }, 0);
  });
}
