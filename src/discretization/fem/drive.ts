// What drives a meshed body: the conditions on its boundary and its source, in each pattern.
import { type CoreArray, type Scope, withScope } from '../../../bindings/scope.js';
import { checkFields, isRecord } from '../../common/checks.js';
import { invalidInput, unexpected } from '../../common/errors.js';
import { toFiniteVector, toPoints } from '../../common/upload.js';
import { CoreMatrix } from '../../numerics/linalg/core/matrix.js';
import type { CoreSparse } from '../../numerics/sparse/input.js';
import { interpolate } from '../../numerics/stencil.js';
import {
  type ConditionOf,
  countPatterns,
  inPattern,
  patternListsOf,
  readCondition,
  readPatterns,
} from '../conditions.js';
import { nameOfPoint } from '../geometry/points.js';
import { readMeshInput } from '../mesh/check.js';
import { requireTriangles } from '../mesh/refine.js';
import { outerSides, sidesNamed } from '../mesh/topology.js';
import { triangulated, type TriangulateOptions } from '../mesh/triangulate.js';
import type { Mesh } from '../mesh/types.js';
import { Facets } from './facets.js';
import { addLoad } from './forms.js';
import { type Datum, readDatum, samplesOf } from './functions.js';
import { BoundaryPath } from './path.js';
import type { OpenSpace, Space } from './space.js';
import type { Meshed } from './types.js';

const MESH_FIELDS = ['mesh', 'domain'];
export const DRIVE_FIELDS = [...MESH_FIELDS, 'parts', 'elsewhere', 'source'];

/** `options` and the usual count of `cells` are for a domain. */
export function readMeshed({ mesh, domain }: Meshed, options: TriangulateOptions, cells?: number): Mesh {
  if ((mesh === undefined) === (domain === undefined))
    throw invalidInput('the problem needs either mesh or domain; give one of them');
  if (domain !== undefined) return triangulated(domain, options, cells);
  const unused = (['size', 'grading'] as const).find((name) => options[name] !== undefined);
  if (unused)
    throw invalidInput(`options.${unused} is for a domain, but the problem has a mesh; leave it out`);
  return readMeshInput('mesh', mesh);
}

/** Linear between the samples on each run of the sides, and round a closed one. */
function sampledDatum(
  mesh: Mesh,
  sides: readonly number[],
  name: string,
  given: Record<string, unknown>,
  lowest = -Infinity,
): Datum {
  const { rows, data } = toPoints(`${name}.points`, checkFields(name, given, ['points', 'values']).points, 2);
  const values = toFiniteVector(`${name}.values`, given.values, rows);
  const path = new BoundaryPath(requireTriangles('mesh', mesh), sides);
  const samples = Array.from(values, (value, row) => ({
    value,
    place: path.nearest([data[2 * row], data[2 * row + 1]]),
  }))
    .filter(({ place }) => BoundaryPath.isOn(place))
    .sort((a, b) => a.place.position - b.place.position);
  const runs = path.runs.map(({ length, isClosed }, run) => {
    const own = samples.filter(
      ({ place }, index) =>
        place.edge.run === run && !(place.position - samples[index - 1]?.place.position < 1e-9 * length),
    );
    const laps = (isClosed ? [-1, 0, 1] : [0]).flatMap((lap) =>
      own.map(({ value, place }) => [place.position + lap * length, value]),
    );
    const distinct = laps.filter(([position], index) => !(position - laps[index - 1]?.[0] < 1e-9 * length));
    return [0, 1].map((part) => distinct.map((pair) => pair[part]));
  });
  return {
    at({ point }) {
      const { edge, position } = path.nearest(point);
      const [positions, heights] = runs[edge.run];
      if (positions.length > 0) return Math.max(lowest, interpolate(positions, heights, position, 2));
      throw invalidInput(
        `${name} has no samples on the boundary near ${nameOfPoint(point)}; add some, or check their units`,
      );
    },
  };
}

export function readBoundaryDatum(
  mesh: Mesh,
  sides: readonly number[],
  name: string,
  given: unknown,
  lowest?: number,
): Datum {
  return isRecord(given) && 'points' in given
    ? sampledDatum(mesh, sides, name, given, lowest)
    : readDatum(mesh, name, given, lowest);
}

export interface Part {
  name: string;
  facets: Facets;
  condition: ConditionOf<Datum>;
}

/** With a column for each pattern, and perhaps some of zeros. */
export interface Loads {
  /** 0 for an unknown whose value is given, and otherwise 1. */
  free: CoreArray;
  held: CoreMatrix;
  loads: CoreMatrix;
}

export class Drive {
  readonly parts: Part[];
  readonly patterns: number;
  private readonly sources: Datum[];

  /** `elsewhere` does not reach the `reserved` sides. */
  constructor(
    readonly space: Space,
    { parts = {}, elsewhere, source }: Record<string, unknown>,
    reserved: readonly number[] = [],
  ) {
    const { mesh } = space;
    if (!isRecord(parts)) throw unexpected('parts', parts, 'an object with a field for each boundary');
    const names = Object.keys(parts);
    const named = sidesNamed(mesh, 'parts', names).map((sides, index): [string, number[], unknown] => [
      `parts.${names[index]}`,
      sides,
      parts[names[index]],
    ]);
    const owners = new Map(reserved.map((side) => [side, '']));
    for (const [name, sides] of named) {
      for (const side of sides) {
        if (owners.get(side)) throw invalidInput(`${owners.get(side)} and ${name} overlap; keep them apart`);
        owners.set(side, name);
      }
    }
    if (elsewhere !== undefined)
      named.push(['elsewhere', outerSides(mesh).filter((side) => !owners.has(side)), elsewhere]);
    this.parts = named.map(([name, sides, given]) => ({
      name,
      facets: new Facets(space, sides),
      condition: readCondition(name, given, (own, one, lowest) =>
        readBoundaryDatum(mesh, sides, own, one, lowest),
      ),
    }));
    this.sources =
      source === undefined ? [] : readPatterns('source', source, (name, one) => readDatum(mesh, name, one));
    this.patterns = countPatterns([
      ...this.parts.flatMap(({ name, condition }) => patternListsOf(`${name}.`, condition)),
      ['source', this.sources.length],
    ]);
  }

  /** Whether nothing fixes the level of the potential. */
  get isFloating(): boolean {
    return this.parts.every(
      ({ facets, condition: { value, coefficient } }) =>
        facets.sides.length === 0 ||
        (!value && (!coefficient || coefficient[0].table?.values.every((own) => own === 0))),
    );
  }

  addRobin(matrix: CoreSparse, open: OpenSpace): CoreSparse {
    for (const {
      facets,
      condition: { coefficient },
    } of this.parts)
      if (coefficient) facets.addRobin(matrix, open.pattern, facets.placesAt().map(coefficient[0].at));
    return matrix;
  }

  loadsIn(scope: Scope, open: OpenSpace, width = this.patterns): Loads {
    const { size } = this.space;
    const [free, held, loads] = [
      scope.uninitialized(size).fill(1),
      scope.zeros(width * size),
      scope.zeros(width * size),
    ];
    for (const {
      facets,
      condition: { value, flux, coefficient, ambient },
    } of this.parts) {
      const places = value ? facets.nodes() : facets.placesAt();
      const factors = coefficient && ambient && places.map(coefficient[0].at);
      for (let pattern = 0; pattern < this.patterns; pattern++) {
        const [given, outside] = [value ?? flux, factors && ambient].map(
          (own) => own && places.map(inPattern(own, pattern).at),
        );
        const slots = facets.unknowns.map((unknown) => unknown * width + pattern);
        if (!value)
          facets.addLoad(
            loads,
            places.map((_, at) => (given?.[at] ?? 0) + (factors?.[at] ?? 0) * (outside?.[at] ?? 0)),
            slots,
          );
        const [mask, values] = [free.view(), held.view()];
        for (let at = 0; value && given && at < given.length; at++)
          [mask[facets.unknowns[at]], values[slots[at]]] = [0, given[at]];
      }
    }
    const total = CoreMatrix.over(loads, size, width);
    for (let pattern = 0; pattern < this.patterns && this.sources.length > 0; pattern++) {
      withScope((inner) => {
        const column = total.block(0, pattern, size, 1);
        const own = inner.over(column.clone(inner).pointer, size);
        column.set(
          CoreMatrix.over(
            addLoad(own, open, samplesOf(inner, this.space, [inPattern(this.sources, pattern)])),
          ),
        );
      });
    }
    return { free, held: CoreMatrix.over(held, size, width), loads: total };
  }
}
