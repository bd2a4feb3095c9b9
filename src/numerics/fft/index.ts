/**
 * Fourier and cosine transforms.
 * @module wellposed/fft
 */
export { fft, fft2, type FftOptions, ifft, ifft2 } from './complex.js';
export { dct, dct2, idct, idct2 } from './cosine.js';
export { type InverseRealFftOptions, irfft, rfft } from './real.js';
