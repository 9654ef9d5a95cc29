import { defineConfig } from 'vitest/config'
import { alias } from './aliases.config.ts'

export default defineConfig({
  resolve: { alias },
  test: {
    testTimeout: 180_000,
    hookTimeout: 180_000,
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
