import { afterEach, expect, it, vi } from 'vitest';
import { loadModule } from '../../bindings/load-inline.js';

afterEach(() => vi.unstubAllGlobals());

it("loads the same core with the runtime's decoder and without one", () => {
  const usual = WebAssembly.Module.exports(loadModule());
  const atob = vi.fn(globalThis.atob);
  vi.stubGlobal('atob', atob);
  vi.stubGlobal('Buffer', undefined);
  vi.stubGlobal('Uint8Array', Object.assign(class extends Uint8Array {}, { fromBase64: undefined }));
  const plain = loadModule();
  vi.unstubAllGlobals();
  expect(atob).toHaveBeenCalledOnce();
  expect(WebAssembly.Module.exports(plain)).toEqual(usual);
});
