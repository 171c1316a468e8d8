// Playwright cannot drive Debian's Firefox, so a script that is served with the page reports its result.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readSite, serveSite } from '../../src/cli/site.js';
import { simulate } from '../../src/index.node.js';
import { addressOf } from '../support/browser.js';
import { scratchFolder } from '../support/folder.js';

const REPORTER = `
  const report = (news) => fetch('report?' + encodeURIComponent(JSON.stringify(news)));
  addEventListener('error', ({ message }) => report({ message }));
  HTMLAnchorElement.prototype.click = () => {};
  URL.createObjectURL = (blob) => void blob.text().then(JSON.parse).then(({ capacity }) =>
    report({ means: Object.values(capacity).flatMap(({ ergodic, outage }) => [ergodic, ...Object.values(outage)]).map(({ mean, halfWidth }) => [mean, halfWidth]) }));
  setInterval(() => {
    if (document.querySelector('.notice')) report({ message: document.querySelector('.notice').textContent });
    document.querySelector('[aria-label="Download JSON"]')?.click();
  }, 300);`;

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

test("the base case has Node's bits in Firefox", async () => {
  const [site, path] = [await readSite(), scratchFolder()];
  site.set('reporter.js', Buffer.from(REPORTER));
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
    const { capacity } = await simulate({});
    const estimates = Object.values(capacity).flatMap(({ ergodic, outage }) => [ergodic, ...Object.values(outage)]);
    expect(await Promise.race([reported, closed])).toEqual({
      means: estimates.map(({ mean, halfWidth }) => [mean, halfWidth]),
    });
  } finally {
    firefox.kill();
    server.close().closeAllConnections();
    await closed;
  }
});
