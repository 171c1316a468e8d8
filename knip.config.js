// knip fails the lint on a file, an export or a dependency that nothing uses.
export default {
  // These are started by their paths, as programs, threads, kernels or users' policies, so no import leads to them.
  entry: [
    'assembly/{index,map,terrain/index}.ts',
    'bench/*.ts',
    'examples/policies/*.mjs',
    'scripts/bundle/{launch.js,save-bytecode.mjs}',
    'scripts/make-hilly-town.ts',
    'src/cli/bridge/{main,relay}.ts',
    'src/studies/worker.node.ts',
    'src/studies/capacity/export/rows-worker.node.ts',
    'test/mutation/vitest.config.ts',
  ],
  ignoreIssues: {
    // The build generates the kernel's side of these, and compiles the kernel against their enums.
    'src/kernel/blocks/*.ts': ['exports'],
    'src/radio/model/draws.ts': ['enumMembers'],
    // The declarations that tsc writes for propagation.ts name these files' types.
    'src/radio/model/{scm,tr38901}.ts': ['types'],
  },
  // The first four are named in text. `npm run test:mutation` installs the last for itself.
  ignoreDependencies: [
    'node-api-headers',
    'publint',
    '@arethetypeswrong/cli',
    'typedoc-plugin-markdown',
    '@stryker-mutator/vitest-runner',
  ],
  ignoreBinaries: ['g++', 'stryker', 'firefox-esr', 'gdal_translate'],
};
