// The same problem in millimetres, away from the origin.
export const STRETCH = 1000;

export const moved = ([x, y]) => [STRETCH * x + 12345, STRETCH * y - 6789];

function movedShape(shape) {
  if (shape.outer) return { outer: movedShape(shape.outer), holes: shape.holes.map(movedShape) };
  if (shape.points) return { ...shape, points: shape.points.map(moved) };
  return {
    ...shape,
    center: moved(shape.center),
    ...(shape.radius
      ? { radius: STRETCH * shape.radius }
      : { semiAxes: shape.semiAxes.map((axis) => STRETCH * axis) }),
  };
}

/** `order` is that of the derivative that the sensors read. */
export function movedSensors(sensors, order) {
  const scaled = (values) =>
    typeof values === 'number' ? values / STRETCH ** order : values && Array.from(values, scaled);
  return {
    ...sensors,
    points: sensors.points.map(moved),
    readings: scaled(sensors.readings),
    noise: scaled(sensors.noise),
  };
}

export const movedProblem = (problem) => ({
  ...problem,
  domain: movedShape(problem.domain),
  value: movedSensors(problem.value, 0),
  normalDerivative: movedSensors(problem.normalDerivative, 1),
});
