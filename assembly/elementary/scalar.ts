// Elementary functions for the façade. Being compiled into the core, they round alike in every engine.

export function sin(x: f64): f64 {
  return Math.sin(x);
}

export function cos(x: f64): f64 {
  return Math.cos(x);
}

export function atan(x: f64): f64 {
  return Math.atan(x);
}

export function exp(x: f64): f64 {
  return Math.exp(x);
}

export function log(x: f64): f64 {
  return Math.log(x);
}

export function pow(base: f64, exponent: f64): f64 {
  return Math.pow(base, exponent);
}

export function hypot(x: f64, y: f64): f64 {
  return Math.hypot(x, y);
}
