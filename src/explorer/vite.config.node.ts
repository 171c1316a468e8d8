import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';

/** Builds the page into dist/site. Its addresses are relative, so it works from any folder of any host. */
export default defineConfig({
  root: fileURLToPath(new URL('.', import.meta.url)),
  base: './',
  logLevel: 'warn',
  worker: { format: 'es' },
  build: {
    outDir: '../../dist/site',
    emptyOutDir: true,
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 1000,
    // Older targets would rewrite light-dark(), which then no longer follows the page's own switch.
    cssTarget: ['chrome123', 'firefox124', 'safari17.5'],
    license: { fileName: 'licences.txt' },
  },
});
