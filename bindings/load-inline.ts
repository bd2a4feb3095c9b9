import { coreBase64 } from './generated/bytes.js';

/** Compiles the bytes that the package carries inline. */
export function loadModule(): WebAssembly.Module {
  const text = atob(coreBase64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return new WebAssembly.Module(bytes);
}
