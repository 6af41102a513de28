// The first run installs Python packages.
export default {
  test: { include: ['test/interop/*.test.js'], testTimeout: 600_000, server: { deps: { external: [/dist\//] } } },
};
