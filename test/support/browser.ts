import { execFileSync } from 'node:child_process';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { chromium, type Browser, type BrowserContextOptions, type Page } from 'playwright-core';

/** Debian's Chromium, or the program that `CHROMIUM` names. It can resolve no name, so it reaches only 127.0.0.1. */
export function launchChromium(): Promise<Browser> {
  const executablePath = execFileSync('sh', ['-c', 'command -v "${CHROMIUM:-chromium}"'], { encoding: 'utf8' }).trim();
  const args = [
    '--disable-background-networking',
    // Without a graphics card, drawing straight to memory costs less than imitating one.
    '--disable-gpu',
    '--no-proxy-server',
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  ];
  return chromium.launch({ executablePath, args });
}

export const addressOf = (server: Server): string => `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;

/** A page, with every error that it logs or throws and every address that it asks for. */
export async function openPage(browser: Browser, address: string, options?: BrowserContextOptions) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 860 }, ...options });
  const [errors, requests]: string[][] = [[], []];
  page.setDefaultTimeout(60_000);
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  page.on('request', (request) => requests.push(request.url()));
  await page.goto(address);
  return { page, errors, requests };
}

/** Waits for the explorer's run to end. */
export const finished = (page: Page) => page.locator('.status[data-state=done]').waitFor();
