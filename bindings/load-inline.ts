import { coreBase64 } from './generated/bytes.js';

/** What some runtimes add to the language that we compile for. */
interface Decoders {
  Uint8Array: { fromBase64?(text: string): Uint8Array<ArrayBuffer> };
  Buffer?: { from(text: string, encoding: 'base64'): Uint8Array<ArrayBuffer> };
}

/** The loop runs once, before it is optimised, and so takes several times as long as a runtime's own decoder. */
function decoded(base64: string): Uint8Array<ArrayBuffer> {
  const runtime = globalThis as unknown as Decoders;
  const native = runtime.Uint8Array.fromBase64?.(base64) ?? runtime.Buffer?.from(base64, 'base64');
  if (native) return native;
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

/** Compiles the bytes that the package carries inline. */
export function loadModule(): WebAssembly.Module {
  return new WebAssembly.Module(decoded(coreBase64));
}
