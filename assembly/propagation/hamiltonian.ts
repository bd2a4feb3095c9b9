// Hamiltonian Monte Carlo on the exact posterior. Velocities have the covariance C of the sites' stand-ins, and
// bounce off the bounds. A chain's state is the unknowns and then the logarithm of the leapfrog step.
import { at, get, set } from '../access';
import { recordDraw } from '../chains/record';
import { addMatrixVector } from '../dense/matrix-vector';
import { nextUniform } from '../random/generator';
import { combine } from '../vector/arithmetic';
import {
  addRow,
  boundOf,
  covarianceTimesRow,
  isLaplaceSite,
  perturbSites,
  projectOnSites,
  rowTimes,
  Sites,
} from './sites';

const WANTED_ACCEPTANCE = 0.7;
/** A quarter of the period of a Gaussian posterior, after which a draw is independent of the last. */
const USUAL_TIME = Math.PI / 2;
const MOST_LEAPS = 256.0;

/** The addresses of a trajectory's vectors, as src/solvers/bayes/propagation/hamiltonian.ts writes them. */
@unmanaged
class Flight {
  sites: Sites;
  covariance: usize;
  stride: i32;
  x: usize;
  velocity: usize;
  spare: usize;
  /** U times the first two. */
  s: usize;
  rates: usize;
}

/** velocity += factor·C·spare */
function accelerate(flight: Flight, factor: f64): void {
  const n = flight.sites.columns;
  addMatrixVector(flight.velocity, factor, flight.covariance, flight.stride, n, n, flight.spare);
  projectOnSites(flight.rates, changetype<usize>(flight.sites), flight.velocity);
}

function launch(flight: Flight, state: usize, random: usize): void {
  const sites = flight.sites;
  memory.copy(flight.x, state, 8 * sites.columns);
  memory.fill(flight.velocity, 0, 8 * sites.columns);
  projectOnSites(flight.s, changetype<usize>(sites), flight.x);
  perturbSites(flight.spare, changetype<usize>(sites), random, true);
  accelerate(flight, 1);
}

/** The kinetic energy is Σ λ₂·rate²/2, because C⁻¹ = Uᵀ·diag(λ₂)·U. */
function energyOf(flight: Flight, alpha: f64): f64 {
  const sites = flight.sites;
  let total = 0.0;
  for (let site = 0; site < sites.end; site++) {
    const s = get(flight.s, site),
      rate = get(flight.rates, site);
    total += 0.5 * get(sites.precisions, site) * rate * rate;
    if (site < sites.poissonEnd) {
      const y = get(sites.counts, site),
        mean = s + get(sites.background, site);
      total += y > 0 ? mean - y - y * Math.log(mean / y) : mean;
    } else if (site < sites.laplaceEnd) total += alpha * abs(s);
  }
  return total;
}

function kick(flight: Flight, alpha: f64, time: f64): void {
  const sites = flight.sites;
  memory.fill(flight.spare, 0, 8 * sites.columns);
  for (let site = 0; site < sites.laplaceEnd; site++) {
    const s = get(flight.s, site);
    let force = -copysign(alpha, s);
    if (site < sites.poissonEnd) {
      const y = get(sites.counts, site);
      force = y > 0 ? y / (s + get(sites.background, site)) - 1 : -1;
    }
    addRow(flight.spare, force, sites, site);
  }
  accelerate(flight, time);
}

/** Straight lines between bounces, which keep the energy and the volume. False if there are too many. */
function drift(flight: Flight, time: f64): bool {
  const sites = flight.sites,
    n = sites.columns;
  for (let bounces = 0; bounces < 100 + 4 * sites.end; bounces++) {
    let wall = -1,
      until = time;
    for (let site = 0; site < sites.end; site++) {
      if (isLaplaceSite(sites, site)) continue;
      const room = max(0, get(flight.s, site) - boundOf(sites, site)),
        approach = -get(flight.rates, site);
      if (room < until * approach) {
        wall = site;
        until = room / approach;
      }
    }
    combine(flight.x, 1, flight.x, until, flight.velocity, n);
    combine(flight.s, 1, flight.s, until, flight.rates, sites.end);
    if (wall < 0) return true;
    time -= until;
    covarianceTimesRow(flight.spare, flight.covariance, flight.stride, sites, wall);
    const push = (-2 * get(flight.rates, wall)) / rowTimes(sites, wall, flight.spare);
    combine(flight.velocity, 1, flight.velocity, push, flight.spare, n);
    projectOnSites(flight.rates, changetype<usize>(sites), flight.velocity);
  }
  return false;
}

/** The probability of accepting where the leaps end. */
function fly(flight: Flight, alpha: f64, step: f64, leaps: i32): f64 {
  const before = energyOf(flight, alpha);
  for (let leap = 0; leap < leaps; leap++) {
    kick(flight, alpha, leap == 0 ? step / 2 : step);
    if (!drift(flight, step)) return 0;
  }
  kick(flight, alpha, step / 2);
  const odds = Math.exp(before - energyOf(flight, alpha));
  return odds > 0 ? min(odds, 1) : 0;
}

/** Moves a state within the bounds by about a standard deviation, so that chains start apart. */
export function scatterEmissionChain(state: usize, table: usize, random: usize): void {
  const flight = changetype<Flight>(table),
    n = flight.sites.columns;
  launch(flight, state, random);
  if (drift(flight, 1)) memory.copy(state, flight.x, 8 * n);
  set(state, n, -0.5 * Math.log(4 + n));
}

/** Takes `steps` draws after `first` earlier ones, and returns how many it accepted. Without a record it tunes the step. */
export function advanceEmissionChain(
  state: usize,
  table: usize,
  alpha: f64,
  random: usize,
  record: usize,
  first: f64,
  steps: i32,
): i32 {
  const flight = changetype<Flight>(table),
    n = flight.sites.columns,
    logStep = at(state, n);
  let accepted = 0;
  for (let draw = 0; draw < steps; draw++) {
    const step = Math.exp(get(logStep, 0)) * (0.75 + 0.5 * nextUniform(random));
    const leaps = min(ceil((USUAL_TIME * (0.5 + nextUniform(random))) / step), MOST_LEAPS);
    launch(flight, state, random);
    const chance = fly(flight, alpha, step, <i32>leaps);
    if (nextUniform(random) < chance) {
      memory.copy(state, flight.x, 8 * n);
      accepted++;
    }
    if (record) recordDraw(record, state);
    else set(logStep, 0, min(0, get(logStep, 0) + (chance - WANTED_ACCEPTANCE) / sqrt(1 + first + draw)));
  }
  return accepted;
}
