import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';

/** Of the project's own modules, only these do anything by being imported. So a worker takes no parser along with a helper. */
const treeshake = {
  moduleSideEffects: (id: string) => !/\/src\/.*\.tsx?$/.test(id) || /node_modules|no-eval|main\.ts|show-page/.test(id),
};

/** Builds the page into dist/site. Its addresses are relative, so it works from any folder of any host. */
export default defineConfig({
  root: fileURLToPath(new URL('.', import.meta.url)),
  base: './',
  logLevel: 'warn',
  worker: { format: 'es', rolldownOptions: { treeshake } },
  build: {
    outDir: '../../dist/site',
    emptyOutDir: true,
    rolldownOptions: { treeshake },
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 1000,
    // Older targets would rewrite light-dark(), which then no longer follows the page's own switch.
    cssTarget: ['chrome123', 'firefox124', 'safari17.5'],
    license: { fileName: 'licences.txt' },
  },
});
