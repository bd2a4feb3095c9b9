// The complete electrode model in the core. The last electrode is the ground, and a unit current enters each other one in turn.
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import { WellposedError } from '../../../common/errors.js';
import type { Electrodes } from '../../../discretization/fem/electrodes.js';
import { addStiffness } from '../../../discretization/fem/forms.js';
import type { Samples } from '../../../discretization/fem/functions.js';
import { OpenSpace, type Space } from '../../../discretization/fem/space.js';
import { HeldSystem } from '../../../discretization/fem/system.js';
import { pairCount } from '../../../discretization/sensors/electrode-scheme.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { product } from '../../../numerics/linalg/core/products.js';
import { sumOf } from '../../../numerics/lists.js';
import type { CoreSparse } from '../../../numerics/sparse/input.js';
import { combine, largestMagnitude } from '../../../numerics/vector.js';

/** A contact this much better than the material is ideal, and a better one would only lose digits. */
const IDEAL_CONTACT = 1e-7;
const BATCH = 256;
const NO_PATH =
  'no current can flow between some parts of the body; check that the mesh is in one piece, the conductivity positive and the contactImpedance moderate';

export class ElectrodeModel {
  /** A column for each current, with the electrodes' potentials after the space's own. */
  readonly fields: CoreMatrix;
  /** The rows of the electrodes but the last. */
  readonly resistances: CoreMatrix;
  private readonly open: OpenSpace;
  private readonly system: HeldSystem;
  private readonly stiffness: CoreSparse;
  private readonly contacts: CoreSparse;

  constructor(
    scope: Scope,
    private readonly electrodes: Electrodes,
    maxMemory: number,
  ) {
    const { space, pattern, size } = electrodes;
    const currents = electrodes.facets.length - 1;
    this.open = new OpenSpace(scope, space, pattern);
    [this.stiffness, this.contacts] = [this.open.zeros(scope), this.open.zeros(scope)];
    const free = scope.uninitialized(size).fill(1);
    free.part(size - 1, 1).fill(0);
    this.system = new HeldSystem(scope, this.stiffness, maxMemory, free);
    this.fields = CoreMatrix.uninitialized(scope, size, currents);
    this.resistances = this.fields.block(space.size, 0, currents, currents);
  }

  assemble(conductivity: Samples, impedances: ArrayLike<number>): this {
    const { electrodes, stiffness, contacts } = this;
    [stiffness, contacts].forEach(({ values }) => values.fill(0));
    const least = IDEAL_CONTACT / largestMagnitude(addStiffness(stiffness, this.open, conductivity).values);
    electrodes.addContacts(
      contacts,
      electrodes.facets.map(({ measures }, index) => Math.max(impedances[index], least * sumOf(measures))),
    );
    return this;
  }

  /** With the contact impedances multiplied by a factor. */
  solve(factor = 1): this {
    withScope((scope) => {
      const values = scope.uninitialized(this.stiffness.values.length);
      combine(values, 1, this.stiffness.values, 1 / factor, this.contacts.values);
      try {
        this.system.factor({ ...this.stiffness, values });
      } catch (cause) {
        throw cause instanceof WellposedError && cause.code === 'SINGULAR'
          ? new WellposedError('SINGULAR', NO_PATH, { cause })
          : cause;
      }
    });
    this.fields.clear();
    this.resistances.addToDiagonal(1);
    this.system.solveInPlace(this.fields);
    return this;
  }

  /** By reciprocity, a row for each node of linear triangles: the derivative of the resistances' upper triangle in its conductivity. */
  sensitivities(scope: Scope): CoreMatrix {
    const { fields, open } = this;
    const { size, cells } = open.space;
    const out = CoreMatrix.zeros(scope, size, pairCount(fields.columns));
    withScope((inner) => {
      const [geometry, workspace]: CoreArray[] = [
        open.space.geometry(inner, open),
        inner.uninitialized(2 * fields.columns),
      ];
      for (let first = 0; first < cells; first += BATCH)
        inner.kernels.addGradientPairs(
          out.pointer,
          fields.pointer,
          fields.columns,
          open.cells + 12 * first,
          geometry.pointer + 40 * first,
          Math.min(BATCH, cells - first),
          workspace.pointer,
        );
    });
    return out;
  }
}

/** The `sensitivities` of these fields times the entries of an upper triangle, without forming them. */
export function weighedSensitivities(
  scope: Scope,
  space: Space,
  mesh: ReturnType<Space['upload']>,
  fields: CoreMatrix,
  triangle: CoreMatrix,
): CoreArray {
  const out = scope.zeros(space.size);
  withScope((inner) => {
    const [geometry, weighed] = [space.geometry(inner, mesh), product(inner, fields, triangle)];
    for (let first = 0; first < space.cells; first += BATCH)
      inner.kernels.addGradientProducts(
        out.pointer,
        fields.pointer,
        weighed.pointer,
        fields.columns,
        mesh.cells + 12 * first,
        geometry.pointer + 40 * first,
        Math.min(BATCH, space.cells - first),
      );
  });
  return out;
}
