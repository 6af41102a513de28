import '../support/validate-plans.js';

export default {
  test: {
    include: ['test/huge/*.test.js'],
    reporters: 'verbose',
    testTimeout: 1_800_000,
    server: { deps: { external: [/dist\//] } },
  },
};
