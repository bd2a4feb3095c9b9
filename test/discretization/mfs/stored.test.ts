import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { evaluate } from 'wellposed';

// The file stands for what users have saved: never regenerate it.
it('fields that were saved at version 1 still open', () => {
  const { ring, fit } = JSON.parse(
    readFileSync(new URL('../../fixtures/fields-version-1.json', import.meta.url), 'utf8'),
  );
  expect(evaluate(ring, [[0.1, 0.2, 0.3]]).value[0]).toBeCloseTo(0.1 + 2 * 0.3, 3);
  const { value, std } = evaluate(fit, [[0.3, 0.2]], { std: true });
  expect(value[0]).toBeCloseTo(0.3, 3);
  expect(std.value[0]).toBeGreaterThan(1e-4);
  expect(std.value[0]).toBeLessThan(1e-3);
});
