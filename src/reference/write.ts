/** Refreshes the files that are made from the schema: `npx tsx src/reference/write.ts`. */
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { generatedFiles } from './files.ts';

const root = fileURLToPath(new URL('../../', import.meta.url));
for (const [path, text] of Object.entries(generatedFiles())) writeFileSync(join(root, path), text);

// The lint step checks the layout of JSON too.
const biome = createRequire(import.meta.url).resolve('@biomejs/biome/bin/biome');
execFileSync(process.execPath, [biome, 'format', '--write', 'case.schema.json'], { cwd: root });
