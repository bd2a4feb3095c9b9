// From the user's domain or bodies to a region: checked, and with every normal pointing out of the shape.
import { checkFields, isRecord } from '../../common/checks.js';
import { invalidInput, rounded, unexpected } from '../../common/errors.js';
import { Chords } from './chords.js';
import { type Crack, heal, refuseStrayCracks } from './cracks.js';
import { Outline } from './outline.js';
import {
  type Chain,
  chainOf,
  drawnTo,
  endOf,
  extentOfPieces,
  JOINABLE,
  type Piece,
  startOf,
} from './pieces.js';
import { nameOfPoint } from './points.js';
import { readCurve } from './read-curve.js';
import { Region } from './region.js';
import type { Body, Curve, Domain } from './types.js';

/** Outlines that one curve of the input gave, and the name of the curve that must hold them, if any. */
interface Part {
  outlines: Outline[];
  within?: string;
  /** In the plane, the outline before its cracks were closed. */
  cracked?: { loop: Outline; cracks: Crack[] };
}

const [SHORTEST, LONGEST] = [1e-30, 1e30];

export const isBody = (value: unknown): boolean => isRecord(value) && value.kind === 'revolution';

export function outlineOf(name: string, chain: Chain, curve?: Curve): Outline {
  const outline = new Outline(name, chain, curve?.kind === 'circle' ? curve : undefined);
  if (outline.length > SHORTEST && outline.length < LONGEST) return outline;
  throw invalidInput(
    `${name} has the length ${outline.length}; use a unit in which it is between ${SHORTEST} and ${LONGEST}`,
  );
}

function closedPart(name: string, curve: Curve): Part {
  const chain = chainOf(name, curve);
  if (!chain.closed)
    throw invalidInput(`${name} is an open curve; a boundary in the plane must end where it starts`);
  const { chain: healed, cracks } = heal(chain);
  return {
    outlines: [outlineOf(name, healed, curve)],
    cracked: cracks.length > 0 ? { loop: outlineOf(name, chain), cracks } : undefined,
  };
}

/** A profile's runs between the pieces that lie on the axis, which bound nothing. */
function profileOutlines(name: string, curve: Curve): Outline[] {
  const { pieces, closed } = chainOf(name, curve);
  const tolerance = JOINABLE * extentOfPieces(pieces);
  const isOnAxis = ({ at }: Piece): boolean => [0, 0.4, 1].every((t) => Math.abs(at(t)[0]) <= tolerance);
  const cut = closed
    ? pieces.findIndex((piece) => Math.abs(startOf(piece)[0]) <= tolerance && isOnAxis(piece))
    : 0;
  const runs: Piece[][] = [[]];
  for (const piece of cut > 0 ? [...pieces.slice(cut), ...pieces.slice(0, cut)] : pieces) {
    if (isOnAxis(piece)) runs.push([]);
    else runs[runs.length - 1].push(piece);
  }
  const outlines = runs
    .filter((run) => run.length > 0)
    .map((run) => {
      if (cut < 0) return outlineOf(name, { pieces: run, closed: true });
      const [start, end] = [startOf(run[0]), endOf(run[run.length - 1])];
      const loose = [start, end].find(([r]) => Math.abs(r) > tolerance);
      if (loose)
        throw invalidInput(
          `${name} ends at r = ${rounded(loose[0])}; a profile must be closed, or end on the axis r = 0 at both ends`,
        );
      run[0] = drawnTo(run[0], 0, [0, start[1]]);
      return outlineOf(name, {
        pieces: run.with(-1, drawnTo(run[run.length - 1], 1, [0, end[1]])),
        closed: false,
      });
    });
  if (outlines.length === 0)
    throw invalidInput(`${name} lies on the axis; expected points (r, z) with r > 0`);
  for (const { vertices, closed: isRing } of outlines) {
    const stray = (isRing ? vertices : vertices.slice(1, -1)).find(({ x }) => x <= 0);
    if (stray)
      throw invalidInput(
        `${name} reaches r = ${rounded(stray.x)} at z = ${rounded(stray.y)}; a profile keeps to r > 0 between its ends`,
      );
  }
  return outlines;
}

function curvesIn(name: string, value: unknown = []): Curve[] {
  if (!Array.isArray(value)) throw unexpected(name, value, 'a list of curves');
  return Array.from(value, (curve, index) => readCurve(`${name}[${index}]`, curve));
}

function readBody(name: string, value: unknown): [Body, Part[]] {
  if (!isBody(value))
    throw unexpected(name, value, 'a body of revolution, such as sphere({ radius }) or revolve({ profile })');
  const given = checkFields(name, value as Body, ['kind', 'profile', 'cavities']);
  const [profile, cavities] = [
    readCurve(`${name}.profile`, given.profile),
    curvesIn(`${name}.cavities`, given.cavities),
  ];
  const parts = cavities.map((cavity, index) => ({
    outlines: profileOutlines(`${name}.cavities[${index}]`, cavity),
    within: `${name}.profile`,
  }));
  return [
    { kind: 'revolution', profile, ...(cavities.length > 0 && { cavities }) },
    [{ outlines: profileOutlines(`${name}.profile`, profile) }, ...parts],
  ];
}

function readPlanar(name: string, value: unknown): [Domain, Part[]] {
  if (!isRecord(value) || !('outer' in value || 'holes' in value)) {
    const curve = readCurve(name, value);
    return [curve, [closedPart(name, curve)]];
  }
  checkFields(name, value, ['outer', 'holes']);
  const [outer, holes] = [readCurve(`${name}.outer`, value.outer), curvesIn(`${name}.holes`, value.holes)];
  const parts = holes.map((hole, index) => ({
    ...closedPart(`${name}.holes[${index}]`, hole),
    within: `${name}.outer`,
  }));
  return [{ outer, holes }, [closedPart(`${name}.outer`, outer), ...parts]];
}

/** Sets each outline's orientation by how many others hold it, and refuses holes that lie elsewhere than they should. */
function orient(parts: Part[]): void {
  const outlines = parts.flatMap((part) => part.outlines);
  const marks = outlines.flatMap((outline) => [outline.at(0.5).x, outline.at(0.5).y]);
  const distances =
    outlines.length > 1 ? outlines.map((outline) => new Chords([outline]).signedDistances(marks, 2)) : [];
  for (const { outlines: own, within } of parts) {
    for (const outline of own) {
      const holders = outlines.filter(
        (other, index) => other !== outline && distances[index][outlines.indexOf(outline)] < 0,
      );
      const stranger = holders.find(({ name }) => name !== within && name !== outline.name);
      if (within !== undefined && !stranger && holders.filter(({ name }) => name === within).length % 2 === 0)
        throw invalidInput(`${outline.name} lies outside ${within}; expected it within`);
      if (stranger) throw invalidInput(`${outline.name} lies inside ${stranger.name}; expected it outside`);
      outline.orientation = Math.sign(outline.signedArea) * (holders.length % 2 ? -1 : 1);
    }
  }
}

/** A plane region's shape, with further holes. */
export function withHoles({ shape }: Region, holes: readonly Curve[]): Domain {
  const domain = shape as Domain;
  return 'outer' in domain
    ? { outer: domain.outer, holes: [...(domain.holes ?? []), ...holes] }
    : { outer: domain, holes };
}

/** A domain or a body; for an exterior problem also a list of them. */
export function readRegion(name: string, value: unknown, isExterior = false, allowsCracks = false): Region {
  const isList = isExterior && Array.isArray(value) && isRecord(value[0]);
  const items = isList ? Array.from(value) : [value];
  const dimension = isBody(items[0]) ? 3 : 2;
  const read = items.map((item, index) =>
    (dimension === 3 ? readBody : readPlanar)(isList ? `${name}[${index}]` : name, item),
  );
  const parts = read.flatMap(([, own]) => own);
  const hollow = isExterior && parts.find(({ within }) => within !== undefined);
  if (hollow) throw invalidInput(`${hollow.outlines[0].name} cannot be reached from outside; leave it out`);
  const cracks = parts.flatMap(({ cracked }) => cracked?.cracks ?? []);
  if (cracks.length > 0 && !allowsCracks)
    throw invalidInput(
      `${name} doubles back on itself at ${nameOfPoint(cracks[0].tip)}; open the angle there, since only the Cauchy solvers take cracks`,
    );
  const shapes = read.map(([shape]) => shape);
  const outlines = parts.flatMap((part) => part.outlines);
  const region = new Region(
    isList ? (shapes as (Curve | Body)[]) : shapes[0],
    outlines,
    dimension,
    isExterior,
    parts.flatMap((part) => part.cracked?.loop ?? part.outlines),
  );
  const [outer, inner] = outlines.map(({ circle }) => circle?.radius ?? NaN);
  if (
    region.isConcentric &&
    (outlines.length === 1 || (outlines.length === 2 && !isExterior && inner < outer))
  ) {
    if (outlines[1]) outlines[1].orientation = -1;
    return region;
  }
  region.chords.refuseCrossings();
  orient(parts);
  region.loops.forEach((loop, index) => (loop.orientation = outlines[index].orientation));
  refuseStrayCracks(name, region, cracks);
  return region;
}
