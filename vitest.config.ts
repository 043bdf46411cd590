import { defineConfig } from 'vitest/config';

export default defineConfig(({ mode }) => ({
  test: {
    // The long tests each fill the cores by themselves.
    ...(mode === 'long'
      ? { include: ['test/long/*.test.ts'], maxWorkers: 1 }
      : { include: ['test/**/*.test.ts'], exclude: ['test/long'], maxWorkers: '100%' }),
    pool: 'forks',
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
}));
