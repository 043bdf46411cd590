import type { Check, VerificationCase } from '../../case.ts';
import { trials } from './fluids.ts';
import { cellWhere, type Scene, sessileCheck } from './sessile-drop.ts';

/** A quarter of a drop on top of a grain, which lies against the lower mirror face. Radii are in voxels. */
function scene(grain: number, drop: number, start: number, angle: number, width: number): Scene {
  const distanceAt = (at: number): number =>
    Math.sqrt(grain ** 2 + drop ** 2 - 2 * grain * drop * Math.cos(at));
  const across = Math.ceil(grain + 2 * width);
  const up = Math.ceil(Math.max(distanceAt(start), distanceAt(angle)) + drop + 3 * width);
  const center = distanceAt(start);
  return {
    cell: cellWhere([up, across, across], 'mirror', (position) => Math.hypot(...position) < grain),
    depthAt: ([x, y, z]) => drop - Math.hypot(x - center, y, z),
  };
}

export const sessileSphere: VerificationCase = {
  name: 'sessile-sphere',
  summary:
    'The contact angle of a drop on a sphere, in three dimensions, against the angle that was asked for',
  async run(context) {
    const checks: Check[] = [];
    for (const trial of context.full ? trials([20, 60, 100, 140]) : trials([60], [120])) {
      // Small spheres will not do at 20°, where the drop is a thin shell, nor at 140°, where it hardly touches.
      // The second fluid needs populations, which makes the largest size too slow for it.
      const large = trial[0] === 'default fluid' ? [32, 29] : [20, 17];
      const [grain, drop] = context.full ? large : [14, 12];
      checks.push(
        await sessileCheck(context, trial, (...sizes) => scene(grain, drop, ...sizes), 5, `, grain ${grain}`),
      );
    }
    return checks;
  },
};
