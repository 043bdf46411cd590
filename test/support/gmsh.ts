import { spawnSync } from 'node:child_process';
import { testNeeding } from './needs.ts';

export const testWithGmsh = testNeeding(
  'gmsh',
  spawnSync(process.env.MENISCUS_GMSH || 'gmsh', ['--version']).status === 0,
);
