// Threads that run the same task on the same problem, each doing its share of the work that can be split.
import type { CoreArray } from '../../bindings/scope.js';
import { PAUSE, type Pausing } from './driver.js';

/** One thread's place among them. Member 0 is the leader, whose result is the answer. */
export interface Share {
  readonly member: number;
  readonly members: number;
}

/** Where a part goes: to every member, or to the leader, who alone goes on. One that is dealt has an array for each member. */
export type Delivery = 'all' | 'last' | 'dealt';

export interface Team extends Share {
  /** Offers this member's part. After the task's next pause, the function returns what every member sent it, in order. */
  offer(part: unknown, delivery: Delivery): () => unknown[];
}

/** The option under which a worker hands a solver its team. */
export const TEAM = Symbol('team');

export const ALONE: Team = { member: 0, members: 1, offer: (part) => () => [part] };

/** Whether an item falls to this member, when they take turns. */
export const isOwn = ({ member, members }: Share, index: number): boolean => index % members === member;

export function* exchange<Part>(team: Team, part: Part, delivery: Delivery = 'all'): Pausing<Part[]> {
  const parts = team.offer(part, delivery);
  if (team.members > 1) yield PAUSE;
  return parts() as Part[];
}

/** Gives each of several members one of the arrays, which are moved and not copied. Returns one from each. */
export const deal = (team: Team, arrays: Float64Array[]): Pausing<Float64Array[]> =>
  exchange<unknown>(team, arrays, 'dealt') as Pausing<Float64Array[]>;

/** Completes an array of which each member has filled a part and left the rest zero. Every bit is kept, that of −0 too. */
export function* merge(team: Team, array: CoreArray): Pausing<void> {
  if (team.members === 1) return;
  const parts = yield* exchange(team, new Int32Array(array.copy().buffer));
  const { buffer, byteOffset, length } = array.view();
  const words = new Int32Array(buffer, byteOffset, 2 * length);
  for (const part of parts) for (let index = 0; index < words.length; index++) words[index] |= part[index];
}
