import { formula, simulateCounts } from 'wellposed';

export const settings = { exposure: 2000, blur: 0.02 };

export const spectrum = formula(
  '0.2 + step(0.1 - abs(x - 0.24)) + 1.5 * exp(-400 * (x - 0.56)^2) + 0.6 * step(0.05 - abs(x - 0.81))',
);

/** @param {number} count */
export const middles = (count) => Array.from({ length: count }, (_, index) => (index + 0.5) / count);

/**
 * A spectrometer blurs a spectrum and counts photons. The counts come from 1000 cells; the solver gets 100.
 * @param {typeof settings} settings
 */
export function measure({ exposure, blur }) {
  const response = formula(`exp(-0.5 * (x / ${blur})^2) / (${blur} * sqrt(2 * pi))`);
  const operatorOn = (/** @type {number[]} */ cells) =>
    middles(100).map((channel) => cells.map((x) => response([x - channel]) / cells.length));
  const detector = { attenuation: exposure, background: 2 };
  const { counts } = simulateCounts({
    ...detector,
    operator: operatorOn(middles(1000)),
    activity: middles(1000).map((x) => spectrum([x])),
  }).readings;
  return { ...detector, operator: operatorOn(middles(100)), counts };
}
