import { phantomSinogram, sheppLogan } from 'wellposed';

export const settings = { views: 30, noise: 0.005, pixels: 192 };

/**
 * A head phantom in a parallel beam. The line integrals are exact, so they know nothing of the pixels.
 * @param {typeof settings} settings
 */
export function measure({ views, noise, pixels }) {
  const geometry = {
    kind: /** @type {const} */ ('parallel'),
    degrees: Array.from({ length: views }, (_, view) => (180 * view) / views),
    cells: pixels,
    cellWidth: 2 / pixels,
  };
  return { sinogram: phantomSinogram(sheppLogan(), geometry, { noise, samples: 4 }), geometry };
}
