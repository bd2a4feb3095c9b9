// The walls of a plane domain, the faces of its cracks among them, and where on them a point lies.
import { invalidInput } from '../../common/errors.js';
import { Chords } from '../geometry/chords.js';
import { Cloud, isCloud } from '../geometry/cloud.js';
import { domainOfCloud } from '../geometry/loops.js';
import type { Joint } from '../geometry/outline.js';
import { difference, dotOf, lengthOf, planeCoordinates, vectorAt } from '../geometry/points.js';
import { isBody, readRegion } from '../geometry/read-region.js';
import type { Region, Vector } from '../geometry/region.js';
import type { BoundaryCloud } from '../geometry/types.js';
import type { Seed } from '../green/sites.js';

/** A point of a wall, at the parameter t of one of the region's loops. The normal points out of the domain. */
export interface WallPoint extends Seed {
  loop: number;
  t: number;
  tag: string | undefined;
}

/** A sensor may miss the boundary by this share of the size, as surveyed positions do. */
export const SURVEY_ERROR = 2e-3;

/** A turn this near to half a circle is the tip of a crack. */
const CRACK_TURN = Math.PI - 1e-6;

export class Walls {
  readonly region: Region;
  /** For each loop. At the tip of a crack the turn is −π. */
  readonly joints: Joint[][];
  private readonly cloud?: Cloud;
  /** Set if there are cracks. */
  private readonly cracked?: Chords;

  constructor(name: string, value: unknown, allowsCracks: boolean) {
    this.cloud = isCloud(value) ? new Cloud(name, value as BoundaryCloud, false) : undefined;
    if (isBody(value) || this.cloud?.dimension === 3)
      throw invalidInput(
        `${name} lies in space; expected a plane shape, such as a circle, a polygon or { outer, holes }`,
      );
    this.region = readRegion(name, this.cloud ? domainOfCloud(name, this.cloud) : value, false, allowsCracks);
    const { loops, outlines } = this.region;
    if (loops.some((loop, index) => loop !== outlines[index])) this.cracked = new Chords(loops);
    this.joints = this.region.loops.map((loop) =>
      loop
        .joints()
        .map((joint) => (Math.abs(joint.turn) > CRACK_TURN ? { ...joint, turn: -Math.PI } : joint)),
    );
  }

  /** A point on a face of a crack lies a hair inside the domain, so that it has a side. */
  at(loop: number, t: number): WallPoint {
    const { loops, center, size } = this.region;
    const { x, y, nx, ny, tag } = loops[loop].at(t);
    const hair = this.twinOf(loop, t) === undefined ? 0 : 1e-14 * (size + lengthOf(center));
    return {
      position: [x - hair * nx, y - hair * ny, 0],
      normal: [nx, ny, 0],
      loop,
      t: t - Math.floor(t),
      tag,
    };
  }

  /**
   * The nearest wall point to each position. On a crack it takes the face that the normal given belongs to, or else the
   * one on whose side the position lies; `isAmbiguous` if neither tells.
   */
  locate(
    positions: readonly Vector[],
    normals?: readonly Vector[],
  ): { wall: WallPoint; distance: number; isAmbiguous: boolean }[] {
    const flat = planeCoordinates(positions);
    const members = this.cloud?.nearest(flat);
    return (this.cracked ?? this.region).project(flat).map(({ outline: loop, t }, index) => {
      let wall = this.at(loop, t);
      const gap = difference(wall.position, positions[index]);
      const twin = this.twinOf(loop, t);
      const side = normals ? dotOf(normals[index], wall.normal) : dotOf(gap, wall.normal) / this.region.size;
      if (twin !== undefined && side < 0) wall = this.at(loop, twin);
      if (
        this.cloud &&
        members &&
        members.distances[index] < 0.1 * this.cloud.spacings[members.nearest[index]]
      )
        wall.normal = vectorAt(this.cloud.shape.normals, members.nearest[index]);
      return { wall, distance: lengthOf(gap), isAmbiguous: twin !== undefined && Math.abs(side) < 1e-11 };
    });
  }

  /** On a face of a crack, the parameter of the same place on the other face. */
  twinOf(loop: number, t: number): number | undefined {
    const joints = this.joints[loop];
    for (let index = 0; this.cracked && index < joints.length; index++) {
      if (joints[index].turn !== -Math.PI) continue;
      const [tip, end] = [joints[index].t, joints[index + 1]?.t ?? 1];
      if (Math.abs(t - tip - Math.round(t - tip)) <= end - tip) return 2 * tip - t;
    }
    return undefined;
  }
}
