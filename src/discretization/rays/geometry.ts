// Scan geometries and pixel grids as users give them. x points right, y up, and the axis of rotation is the centre of
// the image. At angle θ, anticlockwise, the detector runs along (cos θ, sin θ) and the beam along (−sin θ, cos θ).
import type { MatrixInput, VectorInput } from '../../common/shapes.js';

export type Angles =
  { degrees: VectorInput; radians?: undefined } | { radians: VectorInput; degrees?: undefined };

export interface Detector<Offset = number> {
  /** `reconstruct` takes it from the sinogram if it is left out. */
  cells?: number;
  /** Cell k is at (k − (cells − 1)/2)·cellWidth + offset along the detector. Default 0. */
  offset?: Offset;
}

export type ParallelGeometry<Offset = number> = Angles &
  Detector<Offset> & {
    kind: 'parallel';
    /** Default 1. */
    cellWidth?: number;
  };

export type FanGeometry<Offset = number> = Angles &
  Detector<Offset> & {
    kind: 'fan';
    /** Measured on the detector, along the arc if it is curved. */
    cellWidth: number;
    /** From the source to the axis. */
    sourceDistance: number;
    /** From the axis to the detector. */
    detectorDistance: number;
    /** A curved detector is an arc about the source. Default `'flat'`. */
    detector?: 'flat' | 'curved';
  };

/** Single rays: the lines x cos φ + y sin φ = distance, or the segments between pairs of points. */
export type RayGeometry = { kind: 'rays' } & (
  (Angles & { distances: VectorInput }) | { sources: MatrixInput; detectors: MatrixInput }
);

export type Geometry<Offset = number> = ParallelGeometry<Offset> | FanGeometry<Offset> | RayGeometry;

/** Square pixels, centred on the axis; row 0 is the top. */
export interface Grid {
  rows: number;
  columns: number;
  pixelSize: number;
}
