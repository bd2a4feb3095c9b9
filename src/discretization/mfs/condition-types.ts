// How users spell a boundary condition.
export type ComplexNumber = number | { re: number; im: number };

/** A function of a boundary point and of its unit normal, which points out of the shape. */
export type OnBoundary<Value> = (point: number[], normal: number[]) => Value;

/** value·u + normalDerivative·∂u/∂n equals the data. */
export type PotentialCondition = 'dirichlet' | 'neumann' | { value?: number; normalDerivative?: number };

/** `impedance` is the wall's, divided by the fluid's ρc. */
export type AcousticCondition =
  | 'soft'
  | 'hard'
  | 'dirichlet'
  | 'neumann'
  | { value?: ComplexNumber; normalDerivative?: ComplexNumber }
  | { impedance: ComplexNumber };
