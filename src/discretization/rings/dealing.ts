// A team assembles blocks by rows, since one transform gives a row of every mode, and factors them by modes.
import type { Pausing } from '../../common/driver.js';
import { deal, type Share, type Team } from '../../common/team.js';
import type { Probes } from '../green/probes.js';
import type { Stack } from './stack.js';

/** The first place whose rows a member assembles, and the one after its last. */
export const placesOf = ({ member, members }: Share, { count, perPlace }: Probes): number[] =>
  [member, member + 1].map((own) => Math.floor((own * count) / perPlace / members));

/** Completes the blocks that each member needs, with the rows that the others have assembled. */
export function* dealRows(
  team: Team,
  blocks: Stack,
  probes: Probes,
  neededBy: (member: number) => number[],
): Pausing<void> {
  if (team.members === 1) return;
  const placeLength = probes.perPlace * blocks.at(0).stride;
  const piecesOf = (sender: number, receiver: number): { length: number; starts: number[] } => {
    const [from, to] = placesOf({ ...team, member: sender }, probes);
    const indices = sender === receiver ? [] : neededBy(receiver);
    return {
      length: (to - from) * placeLength,
      starts: indices.map((index) => index * blocks.step + from * placeLength),
    };
  };
  const packed = Array.from({ length: team.members }, (_, receiver) => {
    const { length, starts } = piecesOf(team.member, receiver);
    const pieces = new Float64Array(starts.length * length);
    starts.forEach((start, index) => pieces.set(blocks.entries.part(start, length).view(), index * length));
    return pieces;
  });
  (yield* deal(team, packed)).forEach((pieces, sender) => {
    const { length, starts } = piecesOf(sender, team.member);
    starts.forEach((start, index) =>
      blocks.entries.part(start, length).set(pieces.subarray(index * length, (index + 1) * length)),
    );
  });
}
