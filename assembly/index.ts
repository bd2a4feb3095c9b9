// The core's exports. Kernels take pointers, sizes and a workspace; they keep no state and never allocate.
export * from './boundary';
export * from './chains';
export * from './curves';
export * from './dense';
export * from './electrodes';
export * from './elementary';
export * from './elements';
export * from './fft';
export * from './fractional';
export * from './green';
export * from './imaging';
export * from './inverse';
export * from './layered';
export * from './patches';
export * from './propagation';
export * from './quadrature';
export * from './random';
export * from './rays';
export * from './regularize';
export * from './rings';
export * from './sinogram';
export * from './sparse';
export * from './special';
export * from './variational';
export * from './vector';

/** The first byte past the constant tables; the façade owns everything from here up. */
export function heapBase(): usize {
  return __heap_base;
}
