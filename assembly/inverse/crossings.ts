// Where the values along a line pass a level. A line has `steps` + 1 values, and a deviation at every `coarse`-th.
import { get, set } from '../access';

/** Points (x, y, 0) at equal steps along each line, which is given by its two ends. */
export function pointsAlongLines(out: usize, ends: usize, lines: i32, steps: i32): void {
  for (let line = 0; line < lines; line++, ends += 32) {
    const first = v128.load(ends);
    const way = f64x2.sub(v128.load(ends, 16), first);
    for (let step = 0; step <= steps; step++, out += 24) {
      v128.store(out, f64x2.add(first, f64x2.mul(way, f64x2.splat(<f64>step / steps))));
      set(out, 2, 0);
    }
  }
}

/** Writes by how much each value lies within two deviations of the level. */
export function slackAlongLine(
  out: usize,
  values: usize,
  level: f64,
  deviations: usize,
  steps: i32,
  coarse: i32,
): void {
  for (let step = 0; step <= steps; step++) {
    const knot = min(step, steps - 1) / coarse;
    const first = get(deviations, knot);
    const deviation = first + (get(deviations, knot + 1) - first) * (<f64>step / coarse - knot);
    set(out, step, 2 * deviation - abs(get(values, step) - level));
  }
}

function changeAfter(values: usize, level: f64, first: i32, steps: i32): i32 {
  for (let step = first + 1; step <= steps; step++) {
    if ((get(values, step) - level) * (get(values, step - 1) - level) <= 0) return step;
  }
  return -1;
}

/**
 * The step by whose end the level has been passed; −1 if there is none. A line may start on a wall that has the level
 * too, where noise alone passes it, so a crossing after the first clear value is preferred.
 */
export function firstPassage(values: usize, level: f64, slacks: usize, steps: i32): i32 {
  let clear = 0;
  while (clear < steps && get(slacks, clear) >= 0) clear++;
  const later = changeAfter(values, level, clear, steps);
  return later >= 0 ? later : changeAfter(values, level, 0, steps);
}

/** In steps: where the slack runs out, going one way from a crossing that has some. */
export function endOfSlack(slacks: usize, steps: i32, place: f64, slack: f64, way: i32): f64 {
  for (
    let step = way > 0 ? <i32>floor(place) + 1 : <i32>ceil(place) - 1;
    step >= 0 && step <= steps;
    step += way
  ) {
    const next = get(slacks, step);
    if (next < 0) return slack > 0 ? place + ((step - place) * slack) / (slack - next) : place;
    place = step;
    slack = next;
  }
  return place;
}
