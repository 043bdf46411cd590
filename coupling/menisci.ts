/** The part of the liquid's surface that stands clear of the wall (Adia et al. 2021, Algorithm 4). */
import type { Grid } from '../geometry/grid.ts';
import { isosurface } from '../geometry/isosurface.ts';
import { sampler } from '../geometry/sample.ts';
import type { Slab, Window } from '../geometry/slabs.ts';
import type { Surface } from '../geometry/surface.ts';
import { filmShare } from './film.ts';

export interface Menisci extends Surface {
  /** For each triangle, how far it counts as a meniscus and not as a film. */
  readonly share: Float64Array;
}

export const NO_MENISCI: Menisci = {
  points: new Float64Array(),
  triangles: new Uint32Array(),
  share: new Float64Array(),
};

/** The paper smooths the density first. A diffuse interface is smooth already, and smoothing would shrink bubbles. */
export function findMenisci(
  grid: Grid,
  own: Slab,
  liquid: Window,
  wallDistance: Window,
  thickestFilm: number,
): Menisci {
  const surface = isosurface(grid, liquid.values, 0.5, { own, window: liquid.slab });
  const { points, triangles } = surface;
  const distanceAt = sampler(grid, wallDistance.values, wallDistance.slab);
  const center = (t: number, axis: number): number =>
    (points[3 * triangles[3 * t] + axis] +
      points[3 * triangles[3 * t + 1] + axis] +
      points[3 * triangles[3 * t + 2] + axis]) /
    3;
  const share = new Float64Array(triangles.length / 3).map(
    (_, t) => 1 - filmShare(distanceAt(center(t, 0), center(t, 1), center(t, 2)), thickestFilm),
  );
  return { ...surface, share };
}
