// The package offers its source as its types, and that does not compile under our settings.
import type Delaunator from 'delaunator';

export default class Constrainautor {
  constructor(triangulation: Delaunator<Float64Array>);
  constrainAll(edges: readonly [number, number][]): this;
}
