// The penalty W of an image, factored once for all its frames.
import { type Scope, withScope } from '../../../../bindings/scope.js';
import { addLoad, addMass, addStiffness } from '../../../discretization/fem/forms.js';
import { uniform } from '../../../discretization/fem/functions.js';
import { OpenSpace, type Space } from '../../../discretization/fem/space.js';
import type { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { analyse, type Analysis } from '../../../numerics/sparse/analysis.js';
import { SupernodalStructure } from '../../../numerics/sparse/supernodal.js';
import { sum } from '../../../numerics/vector.js';

/** Over which the penalty expects a change, in radii. */
const CORRELATION_LENGTH = 0.2;

export class Penalty {
  /** That of a disk with the body's area. */
  readonly radius: number;
  private readonly analysis: Analysis;
  private readonly factor: Float64Array;

  constructor(space: Space, maxMemory: number) {
    [this.radius, this.analysis, this.factor] = withScope((scope) => {
      const open = new OpenSpace(scope, space);
      const radius = Math.sqrt(sum(addLoad(scope.zeros(space.size), open, uniform(scope))) / Math.PI);
      const [length, matrix] = [
        CORRELATION_LENGTH * radius,
        addStiffness(open.zeros(scope), open, uniform(scope)),
      ];
      addMass(matrix, open, uniform(scope, 1 / (length * length)));
      const analysis = analyse(matrix, maxMemory, 'raise maxMemory, or use a coarser mesh');
      const values = scope.uninitialized(analysis.valueCount);
      new SupernodalStructure(scope, analysis).factor(matrix, values);
      return [radius, analysis, values.copy()] as const;
    });
  }

  /** Returns what overwrites B by W⁻¹·B. Call it before any allocation, so that the factor stays in the core. */
  open(scope: Scope): (block: CoreMatrix) => CoreMatrix {
    const [factor, structure] = [scope.resident(this.factor), new SupernodalStructure(scope, this.analysis)];
    return (block) => {
      structure.solve(factor, block);
      return block;
    };
  }
}
