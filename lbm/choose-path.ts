/** Picks the states of a drying path, from air entry down to what the grid resolves. */
import { drainedSaturations } from '../geometry/drainage.ts';
import type { VoxelCell } from '../geometry/grid.ts';
import type { FlatInterface } from './flat-interface.ts';
import { resolutionOf } from './resolution.ts';
import { type EntrySites, filmAllowance } from './vapor-entry.ts';
import type { Target } from './verdict.ts';

const STATES = 8;
/** Keeps the first state clear of the entry pressure, and the last one of the limit. */
const MARGIN = 1.03;
/** A curve that loses more than this share of its range in one step is better followed by saturation. */
const LARGEST_DROP = 0.6;
const DRIEST = 0.1;

function evenly(first: number, last: number): number[] {
  return Array.from({ length: STATES }, (_, n) => first + ((last - first) * n) / (STATES - 1));
}

export function chooseDryingPath(cell: VoxelCell, flat: FlatInterface, sites: EntrySites): Target[] {
  const film = filmAllowance(flat);
  const laplace = (radius: number): number => (2 * flat.surfaceTension) / radius;
  const entry = laplace((sites.balls[0].radius - film) / MARGIN);
  const limit = laplace(resolutionOf(flat).smallestRadius * MARGIN);
  if (!(entry > 0 && entry < limit)) return [{ capillaryPressure: limit }];

  const pressures = evenly(entry, limit);
  const radii = pressures.map((pressure) => laplace(pressure) + film);
  const guesses = drainedSaturations(cell, sites.poreRadii, sites.balls, radii);
  const driest = guesses[STATES - 1];
  const drops = guesses.map((saturation, n) => (n === 0 ? 1 : guesses[n - 1]) - saturation);
  if (Math.max(...drops) <= LARGEST_DROP * (1 - driest) || driest > 0.9) {
    return pressures.map((capillaryPressure) => ({ capillaryPressure }));
  }
  const last = Math.max(driest, DRIEST);
  return evenly(1 - (1 - last) / STATES, last).map((saturation) => ({ saturation }));
}
