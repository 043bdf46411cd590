import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';
import { testNeeding } from './needs.ts';

const executablePath =
  process.env.MENISCUS_CHROMIUM ??
  (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, 'chromium'))
    .find(existsSync);

export const testWithChromium = testNeeding(
  'chromium, on PATH or in MENISCUS_CHROMIUM',
  executablePath !== undefined,
);

/** Headless, with WebGL in software, and with none of Chromium's own network traffic. */
export function launchChromium(): Promise<Browser> {
  return chromium.launch({
    executablePath,
    args: [
      '--use-angle=swiftshader',
      '--enable-unsafe-swiftshader',
      '--disable-quic',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
    ],
  });
}
