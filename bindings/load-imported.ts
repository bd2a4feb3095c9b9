import compiled from './core.wasm';

/** Edge platforms forbid compiling bytes; they compile an imported file ahead of time. */
export function loadModule(): WebAssembly.Module {
  return compiled;
}
