/** report.html: the data of a run and the bundled page that draws it, in one file. */
import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { SIGNATURE } from '../output/ownership.ts';
import { pageData, type ReportInput } from './page-data.ts';

export type { ReportInput };

/** The package's `imports` lead to the bundle from the source and from the build alike. */
function readBundle(extension: 'js' | 'css'): Promise<string> {
  return readFile(createRequire(import.meta.url).resolve(`#report-page.${extension}`), 'utf8');
}

function escapeText(text: string): string {
  return text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** The whole HTML. Any part of the results may be missing, as it is when a run ends early. */
export async function renderReport(input: ReportInput): Promise<string> {
  const [script, style] = await Promise.all([readBundle('js'), readBundle('css')]);
  // Without a literal <, nothing in the data can end its element.
  const data = JSON.stringify(pageData(input)).replaceAll('<', '\\u003c');
  const scriptHash = createHash('sha256').update(script).digest('base64');
  return `<!doctype html>
<!-- ${SIGNATURE} -->
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'sha256-${scriptHash}'; style-src 'unsafe-inline'; img-src data:">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeText(input.title)}</title>
<link rel="icon" href="data:,">
<style>${style}</style>
</head>
<body>
<noscript>This report needs JavaScript. Its numbers are in results.json.</noscript>
<script type="application/json" id="report-data">${data}</script>
<script>${script}</script>
</body>
</html>
`;
}
