import { fileURLToPath } from 'node:url';
import { defineConfig, type Plugin } from 'vite';

/** Of the project's own modules, only these do anything by being imported. So a worker takes no parser along with a helper. */
const treeshake = {
  moduleSideEffects: (id: string) => !/\/src\/.*\.tsx?$/.test(id) || /node_modules|no-eval|(early|main)\.ts/.test(id),
};

const pathOf = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

/** Vite would join two scripts of index.html into one, so early.ts is an entry of its own, and is put first here. */
const earlyScript: Plugin = {
  name: 'early-script',
  transformIndexHtml(html, { bundle = {} }) {
    const { fileName } = Object.values(bundle).find((own) => own.type === 'chunk' && own.name === 'early')!;
    return html.replace('<script ', `<script type="module" src="./${fileName}"></script>\n    <script `);
  },
};

/** Builds the page into dist/site. Its addresses are relative, so it works from any folder of any host. */
export default defineConfig({
  root: pathOf('.'),
  plugins: [earlyScript],
  base: './',
  logLevel: 'warn',
  worker: { format: 'es', rolldownOptions: { treeshake } },
  build: {
    outDir: '../../dist/site',
    emptyOutDir: true,
    rolldownOptions: { treeshake, input: { index: pathOf('index.html'), early: pathOf('early.ts') } },
    assetsInlineLimit: 0,
    // The largest chunk is the detector of encodings, which loads with the first file that is opened.
    chunkSizeWarningLimit: 1300,
    // Older targets would rewrite light-dark(), which then no longer follows the page's own switch.
    cssTarget: ['chrome123', 'firefox124', 'safari17.5'],
    license: { fileName: 'licences.txt' },
  },
});
