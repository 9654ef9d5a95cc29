import { availableParallelism } from 'node:os'
import { defineConfig } from 'vitest/config'
import { alias } from './aliases.config.ts'

export default defineConfig({
  resolve: { alias },
  test: {
    testTimeout: 300_000,
    hookTimeout: 300_000,
    // The default leaves a core free, which on two cores halves the speed.
    maxWorkers: Math.min(availableParallelism(), 8),
    projects: [
      { extends: true, test: { name: 'unit', include: ['test/{engine,renderer}/**/*.test.ts'] } },
      {
        extends: true,
        test: {
          name: 'app',
          include: ['test/{main,e2e}/**/*.test.ts'],
          globalSetup: 'test/support/build.ts',
        },
      },
    ],
  },
})
