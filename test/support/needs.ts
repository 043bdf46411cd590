import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { test } from 'vitest';

/** A `test` that needs something outside the project. Without it, it skips visibly, or fails in CI. */
export function testNeeding(what, present) {
  return (name, body, timeout?) =>
    test(
      name,
      (context) => {
        if (present) return body();
        if (process.env.CI === 'true') throw new Error(`CI needs ${what}`);
        context.skip(`needs ${what}`);
      },
      timeout,
    );
}

export const sharedData = (name) => fileURLToPath(new URL(`../../../shared/data/${name}`, import.meta.url));

export const testWithData = testNeeding('../shared/data', existsSync(sharedData('README.md')));
