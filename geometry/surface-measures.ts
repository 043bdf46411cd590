import type { Surface } from './surface.ts';

/** For each triangle, its unit normal times its area: three numbers. */
export function areaVectors(points: Float64Array, triangles: Uint32Array): Float64Array {
  const vectors = new Float64Array(triangles.length);
  for (let t = 0; t < triangles.length; t += 3) {
    const a = 3 * triangles[t];
    const b = 3 * triangles[t + 1];
    const c = 3 * triangles[t + 2];
    const ux = points[b] - points[a];
    const uy = points[b + 1] - points[a + 1];
    const uz = points[b + 2] - points[a + 2];
    const vx = points[c] - points[a];
    const vy = points[c + 1] - points[a + 1];
    const vz = points[c + 2] - points[a + 2];
    vectors[t] = 0.5 * (uy * vz - uz * vy);
    vectors[t + 1] = 0.5 * (uz * vx - ux * vz);
    vectors[t + 2] = 0.5 * (ux * vy - uy * vx);
  }
  return vectors;
}

export function surfaceArea(surface: Surface): number {
  const vectors = areaVectors(surface.points, surface.triangles);
  let area = 0;
  for (let t = 0; t < vectors.length; t += 3) {
    area += Math.sqrt(vectors[t] ** 2 + vectors[t + 1] ** 2 + vectors[t + 2] ** 2);
  }
  return area;
}
