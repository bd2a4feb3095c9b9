// The coefficients of −∇·(ξK∇u) + bu = f, at points of the body.
import { checkFields, checkFunction, checkNumber, checkPositive, isRecord } from '../../common/checks.js';
import { unexpected } from '../../common/errors.js';
import { nameOfPoint, toPoint } from '../geometry/points.js';
import type { Point } from '../geometry/types.js';
import type { Frame } from './frame.js';
import type { DifferentiatedFunction } from './types.js';
import { readPatterns } from '../conditions.js';

type BodyField = (point: Point) => number;

/** Of ξ in the frame, each divided by ξ. */
interface Derivatives {
  gradient: Point;
  laplacian: number;
}

/** The step of the differences, in the frame. */
const STEP = 2e-4;

function readBodyField(name: string, given: unknown, lowest: number): BodyField {
  const check = (field: string, value: unknown): number =>
    lowest > 0 ? checkPositive(field, value) : checkNumber(field, value, lowest);
  if (typeof given === 'function')
    return (point) => {
      const value: unknown = given([point[0], point[1]]);
      return Number.isFinite(value) && (value as number) >= lowest
        ? (value as number)
        : check(`${name} at ${nameOfPoint(point)}`, value);
    };
  if (typeof given !== 'number') throw unexpected(name, given, 'a number or a function');
  check(name, given);
  return () => given;
}

export class Material {
  readonly conductivity: BodyField;
  readonly absorption: BodyField;
  /** One for all patterns, or one for each. */
  readonly sources: BodyField[];
  /** Whether the equation is Laplace's. */
  readonly isPlain: boolean;
  readonly isAbsorbing: boolean;
  private readonly given?: DifferentiatedFunction;

  constructor({ conductivity = 1, absorption = 0, source = 0 }: Record<string, unknown>) {
    if (isRecord(conductivity)) {
      checkFields('conductivity', conductivity, ['value', 'gradient', 'laplacian']);
      for (const field of ['value', 'gradient', 'laplacian'])
        checkFunction(`conductivity.${field}`, conductivity[field]);
      this.given = conductivity as unknown as DifferentiatedFunction;
    }
    this.conductivity = readBodyField('conductivity', this.given?.value ?? conductivity, Number.MIN_VALUE);
    this.absorption = readBodyField('absorption', absorption, 0);
    this.sources = readPatterns('source', source, (name, one) => readBodyField(name, one, -Infinity));
    this.isAbsorbing = absorption !== 0;
    this.isPlain = typeof conductivity === 'number' && absorption === 0 && source === 0;
  }

  /** At a point of a wall, with its normal in the frame, the differences keep within the body. */
  derivativesAt(frame: Frame, point: Point, normal?: Point): Derivatives {
    const value = this.conductivity(point);
    if (this.given) {
      const at = nameOfPoint(point);
      const [x, y] = frame.userVector(
        toPoint(`conductivity.gradient at ${at}`, this.given.gradient([...point])),
      );
      const laplacian = checkNumber(`conductivity.laplacian at ${at}`, this.given.laplacian([...point]));
      return {
        gradient: [x / value, y / value],
        laplacian: (laplacian * frame.size * frame.size) / frame.strength / value,
      };
    }
    const differences = (depth: number): number[] => {
      const [x, y] = normal ? [-depth * normal[0], -depth * normal[1]] : [0, 0];
      const at = (right: number, up: number): number => {
        const offset = frame.userVector([STEP * (x + right), STEP * (y + up)]);
        return this.conductivity([point[0] + offset[0], point[1] + offset[1]]) / value;
      };
      const [east, west, north, south] = [at(1, 0), at(-1, 0), at(0, 1), at(0, -1)];
      return [
        (east - west) / (2 * STEP),
        (north - south) / (2 * STEP),
        (east + west + north + south - 4 * at(0, 0)) / STEP / STEP,
      ];
    };
    const near = differences(1.1);
    const [x, y, laplacian] = normal ? differences(2.2).map((far, index) => 2 * near[index] - far) : near;
    return { gradient: [x, y], laplacian };
  }
}
