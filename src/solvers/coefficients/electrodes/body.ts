// The mesh of a body with electrodes, and the sides of each.
import { concatenate, toFlat } from '../../../common/arrays.js';
import { checkInteger, isRecord } from '../../../common/checks.js';
import { invalidInput, unexpected } from '../../../common/errors.js';
import { readMeshed } from '../../../discretization/fem/drive.js';
import { type Datum, readDatum, readTensor } from '../../../discretization/fem/functions.js';
import { BoundaryPath } from '../../../discretization/fem/path.js';
import { readRegion } from '../../../discretization/geometry/read-region.js';
import type { Point } from '../../../discretization/geometry/types.js';
import { requireTriangles } from '../../../discretization/mesh/refine.js';
import { matchSides, nodesOfSide, outerSides, sidesNamed } from '../../../discretization/mesh/topology.js';
import type { Mesh } from '../../../discretization/mesh/types.js';
import {
  checkElectrodeCount,
  overlappingElectrodes,
  readElectrodePlaces,
} from '../../../discretization/sensors/electrode-places.js';
import { type Additions, cutAtElectrodes } from './cut.js';
import type { ElectrodeBody } from './types.js';

export const BODY_FIELDS = ['mesh', 'domain', 'electrodes', 'currents', 'measurements'];
/** Enough to find where the electrodes end. */
const SKETCH_CELLS = 50;

interface WiredMesh {
  /** As it was given, or made from the domain. */
  plain: Mesh;
  /** With what the electrodes needed. */
  mesh: Mesh;
  added: Additions;
  sides: number[][];
}

const isName = (entry: unknown): boolean => typeof entry === 'string' || typeof entry === 'number';

/** An electrode has the edges of the boundary that join two of its nodes. */
function sidesListed(mesh: Mesh, entries: readonly unknown[], hasOwnNodes: boolean): number[][] {
  checkElectrodeCount(entries.length);
  if (entries.every(isName)) return sidesNamed(mesh, 'electrodes', entries);
  const outer = outerSides(mesh).map((side) => ({ side, nodes: nodesOfSide(mesh, side) }));
  return Array.from(entries, (entry, index) => {
    const name = `electrodes[${index}]`;
    if (isName(entry)) return sidesNamed(mesh, name, [entry])[0];
    if (!hasOwnNodes) throw unexpected(name, entry, 'a tag of the domain, since only a mesh has nodes');
    const own = new Set(
      toFlat(name, entry).map((node) => checkInteger(`a node of ${name}`, node, 0, mesh.nodes.rows - 1)),
    );
    const edges = outer.filter(({ nodes }) => own.has(nodes[0]) && own.has(nodes[1]));
    const stray = [...own].find((node) => !edges.some(({ nodes }) => nodes.includes(node)));
    if (stray !== undefined)
      throw invalidInput(
        `${name} has the node ${stray}, which no edge of the boundary joins to another of its nodes; list all the nodes along it, counted from 0`,
      );
    return edges.map(({ side }) => side);
  });
}

function wired(given: Mesh, { electrodes, domain }: ElectrodeBody): WiredMesh {
  const plain = requireTriangles('mesh', given);
  if (Array.isArray(electrodes))
    return {
      plain,
      mesh: plain,
      added: { nodes: [], cells: [] },
      sides: sidesListed(plain, electrodes, !domain),
    };
  if (!isRecord(electrodes))
    throw unexpected('electrodes', electrodes, 'a list of names or of node lists, or { points, width }');
  const places = readElectrodePlaces(electrodes, domain && readRegion('domain', domain).outlines[0].circle);
  const { mesh, facets, added } = cutAtElectrodes(plain, places);
  return { plain, mesh, added, sides: matchSides(mesh, facets).map((sides) => [...sides]) };
}

function checked(body: WiredMesh): WiredMesh {
  const owners = new Map<number, number>();
  body.sides.forEach((sides, electrode) => {
    for (const side of sides) {
      const owner = owners.get(side);
      if (owner !== undefined) throw overlappingElectrodes(owner, electrode);
      owners.set(side, electrode);
    }
  });
  return body;
}

function endsOf({ mesh, sides }: WiredMesh): Point[] {
  return sides.flatMap((own) => {
    const { edges } = new BoundaryPath(mesh, own);
    return [edges[0].ends[0], edges[edges.length - 1].ends[1]];
  });
}

/** A domain's triangles start at the size of `cells` even ones, and shrink towards the electrodes' ends, where the field is singular. */
export function readWiredMesh(
  problem: ElectrodeBody,
  options: { size?: number; maxMemory: number },
  cells: number,
): WiredMesh {
  const { size, maxMemory } = options;
  if (problem.domain === undefined) return checked(wired(readMeshed(problem, { size, maxMemory }), problem));
  const points = endsOf(checked(wired(readMeshed(problem, { maxMemory }, SKETCH_CELLS), problem)));
  return checked(wired(readMeshed(problem, { size, maxMemory, grading: { points } }, cells), problem));
}

/** Values by nodes, cells or regions are those of the plain mesh. */
export function readConductivity({ plain, mesh, added }: WiredMesh, name: string, given: unknown): Datum[] {
  return readTensor(plain, name, given).map((datum) => {
    if (!datum.table || datum.table.kind === 'constant') return datum;
    const { kind, values } = datum.table;
    const more =
      kind === 'nodal'
        ? added.nodes.map(
            ({ ends: [first, second], share }) => (1 - share) * values[first] + share * values[second],
          )
        : added.cells.map((cell) => values[cell]);
    return readDatum(mesh, name, { [kind]: concatenate([values, more]) });
  });
}
