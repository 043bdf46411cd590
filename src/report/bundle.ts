/** The build step that makes the report's script and style sheet. It is not part of the package. */
import { mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, type Metafile } from 'esbuild';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

function noticeOf(folder: string): string {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|copyright|notice)/i.test(file))
    .map((file) => readFileSync(join(folder, file), 'utf8').trim());
  return [`${name} ${version} (${license})`, ...texts].join('\n\n');
}

/** The licenses of the packages that end up in the script, as a comment. */
function notices({ outputs }: Metafile): string {
  const folders = Object.values(outputs)
    .flatMap(({ inputs }) => Object.entries(inputs))
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .flatMap(([file]) => file.match(/^[^:]*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []);
  const texts = [...new Set(folders)].sort().map((folder) => noticeOf(join(ROOT, folder)));
  return `/*! This script holds the following packages.\n\n${texts.join('\n\n----\n\n').replaceAll('*/', '* /')}\n*/\n`;
}

/** HTML would change a carriage return, and so the script's hash. The other patterns would end its element. */
function inlineable(script: string): string {
  if (/<\/script|<!--/i.test(script)) throw new Error('The script of the report cannot be put inside HTML');
  return script.replace(/\r\n?/g, '\n');
}

const { outputFiles, metafile } = await build({
  absWorkingDir: ROOT,
  entryPoints: ['src/report/page/main.ts', 'src/report/page/style.css'],
  outdir: 'dist/report-page',
  bundle: true,
  minify: true,
  target: 'es2022',
  legalComments: 'none',
  metafile: true,
  write: false,
});

for (const { path, text } of outputFiles) {
  mkdirSync(dirname(path), { recursive: true });
  // A run may be reading the old one.
  const draft = `${path}.${process.pid}`;
  writeFileSync(draft, path.endsWith('.js') ? inlineable(text + notices(metafile)) : text);
  renameSync(draft, path);
}
