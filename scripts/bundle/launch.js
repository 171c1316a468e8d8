// Starts a program from the bundle. The build copies this file to dist/bundle, beside it.
const { existsSync, readFileSync } = process.getBuiltinModule('node:fs');
const { fileURLToPath } = process.getBuiltinModule('node:url');
const { Script } = process.getBuiltinModule('node:vm');

const pathOf = (name) => fileURLToPath(new URL(name, import.meta.url));

/** V8's bytecode suits only the build of Node that made it. Any other compiles the bundle as it goes. */
export const BYTECODE = pathOf(`${process.platform}-${process.arch}-${process.version}.bytecode`);

const filename = pathOf('programs.js');
const cachedData = existsSync(BYTECODE) ? readFileSync(BYTECODE) : undefined;

/** Its value is one asynchronous function. */
export const script = new Script(readFileSync(filename, 'utf8'), { filename, cachedData });

const urlInDist = (path) => new URL(`../${path}`, import.meta.url).href;

export const launch = (program) => script.runInThisContext()(program, urlInDist, (specifier) => import(specifier));
