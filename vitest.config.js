export default {
  test: {
    include: ['test/*.test.js'],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    server: { deps: { external: [/dist\//] } },
  },
};
