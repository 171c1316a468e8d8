// Playwright cannot drive Debian's Firefox, so a script that is served with the page reports its result.
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readSite, serveSite } from '../../src/cli/site.js';
import { coverageMap, link, simulate } from '../../src/index.node.js';
import { toGeoTiff } from '../../src/output/geotiff.js';
import { applySettings } from '../../src/scenario/text.js';
import { addressOf } from '../support/browser.js';
import { TINY_SYSTEM_LINK } from '../support/explorer.js';
import { scratchFolder } from '../support/folder.js';

const MAP_STEP = '200 m';

/** It runs in the page. It follows each link, takes its download, and reports the hash of that or of one field. */
async function reporter(visits) {
  const report = (news) => fetch(`report?${encodeURIComponent(JSON.stringify(news))}`);
  addEventListener('error', ({ message }) => report({ message }));
  HTMLAnchorElement.prototype.click = () => {};
  async function found(selector) {
    while (!document.querySelector(selector)) {
      if (document.querySelector('.notice')) report({ message: document.querySelector('.notice').textContent });
      await new Promise((resume) => setTimeout(resume, 50));
    }
    return document.querySelector(selector);
  }
  const hashes = [];
  for (const { fragment, shows, download, field } of visits) {
    location.hash = fragment;
    await found(shows);
    const button = await found(`[aria-label="Download ${download}"]:enabled`);
    const blob = await new Promise((resolve) => ((URL.createObjectURL = resolve), button.click()));
    const content = field ? new Blob([JSON.stringify(JSON.parse(await blob.text())[field])]) : blob;
    const hash = new Uint8Array(await crypto.subtle.digest('SHA-256', await content.arrayBuffer()));
    hashes.push(btoa(String.fromCharCode(...hash)));
  }
  history.back();
  await found(visits.at(-2).shows);
  report({ hashes });
}

const VISITS = [
  { fragment: '', shows: '.sketch', download: 'JSON', field: 'capacity' },
  { fragment: TINY_SYSTEM_LINK, shows: '.drop .lobe', download: 'JSON', field: 'system' },
  { fragment: `view=map&map.step=${MAP_STEP}`, shows: '.plan', download: 'GeoTIFF' },
  { fragment: 'view=link&oneLink.snapshots=200', shows: '.vessel', download: 'JSON', field: 'points' },
];

async function hashesOnNode() {
  const { grid, layers } = await coverageMap({}, { step: MAP_STEP });
  const oneLink = { size: '2x2,4x4', snr: '-10..30dB:2', csit: 'none,full', snapshots: 200, outage: 0.1, powers: true };
  return [
    JSON.stringify((await simulate({})).capacity),
    JSON.stringify((await simulate(applySettings({}, TINY_SYSTEM_LINK.replaceAll('+', ' ').split('&')))).system),
    Buffer.concat(toGeoTiff(grid, layers.sinr, { name: 'sinr', unit: 'dB' })),
    JSON.stringify((await link(oneLink)).points),
  ].map((content) => createHash('sha256').update(content).digest('base64'));
}

/** It can resolve no name and uses no proxy, so it reaches only 127.0.0.1. */
const PREFERENCES = {
  'network.dns.disabled': true,
  'network.proxy.type': 0,
  'network.trr.mode': 5,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'browser.aboutwelcome.enabled': false,
  'browser.newtabpage.enabled': false,
  'dom.ipc.processPrelaunch.enabled': false,
};

test("Capacity, System, Map and Link have Node's bits in Firefox, and Back returns to a view", async () => {
  const [site, path] = [await readSite(), scratchFolder()];
  site.set('reporter.js', Buffer.from(`(${reporter})(${JSON.stringify(VISITS)})`));
  site.set(
    'index.html',
    Buffer.from(String(site.get('index.html')).replace('</head>', '<script src="reporter.js"></script></head>')),
  );
  const server = await serveSite(site, 0);
  mkdirSync(path('profile'));
  const lines = Object.entries(PREFERENCES).map(([name, value]) => `user_pref("${name}", ${value});\n`);
  writeFileSync(path('profile', 'user.js'), lines.join(''));
  const firefox = spawn('firefox-esr', ['--headless', '--no-remote', '--profile', path('profile'), addressOf(server)], {
    env: { ...process.env, HOME: path() },
    stdio: 'ignore',
    timeout: 170_000,
  });
  const closed = once(firefox, 'close');
  try {
    const reported = new Promise((resolve) =>
      server.on(
        'request',
        ({ url }) => url.startsWith('/report?') && resolve(JSON.parse(decodeURIComponent(url.split('?')[1]))),
      ),
    );
    const hashes = await hashesOnNode();
    expect(await Promise.race([reported, closed])).toEqual({ hashes });
  } finally {
    firefox.kill();
    server.close().closeAllConnections();
    await closed;
  }
});
