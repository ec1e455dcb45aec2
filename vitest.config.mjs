import { defineConfig } from 'vitest/config';

const system = 'test/system/**/*.test.ts';

export default defineConfig({
  test: {
    maxWorkers: 3,
    expect: { requireAssertions: true },
    projects: [
      {
        extends: true,
        test: {
          name: 'main',
          include: ['packages/*/test/**/*.test.ts', 'test/**/*.test.ts'],
          exclude: [system, '**/node_modules/**'],
          testTimeout: 120_000,
          hookTimeout: 120_000,
        },
      },
      { extends: true, test: { name: 'system', include: [system], testTimeout: 600_000, hookTimeout: 600_000 } },
    ],
  },
});
