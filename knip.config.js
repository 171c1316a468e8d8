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
  ],
  // The build generates the kernel's side of these, and compiles the kernel against their enums.
  ignoreIssues: { 'src/kernel/blocks/*.ts': ['exports'], 'src/radio/model/draws.ts': ['enumMembers'] },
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
