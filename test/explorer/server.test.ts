import { once } from 'node:events';
import { request } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { mimocell, startMimocell } from '../support/command.js';

test('explore serves its own files alone, isolated, until Ctrl-C', async () => {
  const { child, ended } = startMimocell('explore', '--port', '0');
  onTestFinished(() => void child.kill());
  const { hostname, port } = new URL((await once(child.stdout, 'data'))[0]);
  const ask = async (options) =>
    (await once(request({ hostname, port, agent: false, ...options }).end(), 'response'))[0].resume();

  expect(hostname).toBe('127.0.0.1');
  expect(await ask({ path: '/?from=a-link' })).toMatchObject({
    statusCode: 200,
    headers: { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' },
  });
  for (const path of [
    '/../../package.json',
    '/assets/..%2f..%2fversion.js',
    '/assets/',
    '//index.html',
    '/%',
    '/constructor',
  ]) {
    expect((await ask({ path })).statusCode, path).toBe(404);
  }
  expect((await ask({ method: 'POST' })).statusCode).toBe(405);
  expect((await ask({ headers: { host: 'elsewhere.test' } })).statusCode).toBe(403);
  expect(await mimocell('explore', '--port', port)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('in use'),
  });
  child.kill('SIGINT');
  expect((await ended).status).toBe(130);
});

test.each([
  ['--port', '70000'],
  ['--port', 'web'],
  ['--port', '0', '--out', 'page'],
  ['--out', 'package.json'],
])('explore %s %s is refused', async (...flags) => expect((await mimocell('explore', ...flags)).status).toBe(2));
