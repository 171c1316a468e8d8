// Installs, from Debian, whichever programs the integration tests and benchmarks need and this machine lacks.
import { spawnSync } from 'node:child_process';

/** Each package, with a command that succeeds where it is not needed. */
const PACKAGES = {
  chromium: '"${CHROMIUM:-chromium}" --version',
  'firefox-esr': 'firefox-esr --version',
  'python3-numpy': '"${PYTHON:-/usr/bin/python3}" -c "import numpy"',
  'python3-scipy': '"${PYTHON:-/usr/bin/python3}" -c "import scipy.io"',
  // The tests start their own servers on free ports. They never use the service that Debian may start.
  'redis-server': 'redis-server --version',
  'python3-h5py': '"${PYTHON:-/usr/bin/python3}" -c "import h5py"',
  'texlive-latex-base': 'pdflatex --version',
  'poppler-utils': 'pdftoppm -v',
  'gdal-bin': 'gdalinfo --version',
  openssl: 'openssl version',
};

const succeeds = (command, stdio) => spawnSync(command, { shell: true, stdio }).status === 0;
const missing = Object.keys(PACKAGES).filter((name) => !succeeds(PACKAGES[name], 'ignore'));

if (missing.length > 0) {
  const apt = `${process.getuid?.() === 0 ? '' : 'sudo '}env DEBIAN_FRONTEND=noninteractive apt-get -qq`;
  const install = `${apt} update && ${apt} install -y --no-install-recommends ${missing.join(' ')}`;
  if (!succeeds(install, ['inherit', 2, 2])) {
    console.error(
      `The integration tests need ${missing.join(', ')}, and apt-get could not install that. Install it, and run them again.`,
    );
    process.exit(1);
  }
}
