import { defineConfig } from 'vitest/config';

// `npm run test:installs`. Each route installs for real, from the registry, which is too slow for CI.
export default defineConfig({
  test: {
    include: ['tests/installs/*.slow.ts'],
    globalSetup: 'tests/launcher/global-setup.ts',
    maxWorkers: 1,
    testTimeout: 600_000,
    hookTimeout: 120_000,
  },
});
