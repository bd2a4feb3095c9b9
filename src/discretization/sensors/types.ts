// The readings and the known walls of an inverse problem in the plane.
import type { MatrixInput, VectorInput } from '../../common/shapes.js';
import type { OnBoundary } from '../mfs/condition-types.js';

export interface Sensors {
  /** One for each reading. */
  points: MatrixInput;
  /** By default the boundary's. A derivative within the domain needs them, and so does a sensor on a face of a crack. */
  normals?: MatrixInput;
  /** The standard deviation: one number, or one for each reading. 0 means exact. By default it is estimated. */
  noise?: number | VectorInput;
}

/** NaN marks a missing reading. */
export type SensorReadings<Values = VectorInput> = Sensors & { readings: Values };

/** What is known exactly on a tagged part of the boundary: a condition with its data, or the field itself. */
export type KnownWall<Condition, Value> =
  | { condition: Condition | OnBoundary<Condition>; data?: Value | OnBoundary<Value> }
  | { value?: Value | OnBoundary<Value>; normalDerivative?: Value | OnBoundary<Value> };
