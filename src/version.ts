import { createRequire } from 'node:module';

/** By its own name, the package finds its manifest from the source and from the build alike. */
export const VERSION: string = createRequire(import.meta.url)('meniscus/package.json').version;
