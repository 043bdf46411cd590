/** The shape factors of an ellipsoidal pore whose axes are x, y and z. */
import { IDENTITY, VOIGT_AXES } from '../../fem/materials.ts';
import type { Voigt } from '../../fem/solver.ts';
import type { Vec3 } from '../../geometry/grid.ts';

/** In ln s the integrands are analytic and decay exponentially, so the trapezoidal rule is exact to rounding. */
const LOG_STEP = 0.5;
const LOG_MARGIN = 36;
const ANGLES = 128;

/** (abc/2) ∫ ds / (Δ Π (a_i² + s)) over the given axes i, with Δ² = (a² + s)(b² + s)(c² + s). */
function potentialIntegral(squares: readonly number[], axes: readonly number[]): number {
  const last = Math.log(Math.max(...squares)) + LOG_MARGIN;
  let sum = 0;
  for (let log = Math.log(Math.min(...squares)) - LOG_MARGIN; log < last; log += LOG_STEP) {
    const s = Math.exp(log);
    const root = Math.sqrt(squares.reduce((product, square) => (product * square) / (square + s), 1));
    sum += axes.reduce((term, axis) => term / (squares[axis] + s), s * root);
  }
  return (sum * LOG_STEP) / 2;
}

/** Eshelby's tensor in an isotropic solid, as the 6 × 6 matrix from an eigenstrain to the strain that it causes. */
export function eshelbyTensor(radii: Vec3, poisson: number): Voigt[] {
  const squares = radii.map((radius) => radius ** 2);
  const single = [0, 1, 2].map((i) => (1 - 2 * poisson) * potentialIntegral(squares, [i]));
  const double = (i: number, j: number): number => potentialIntegral(squares, [i, j]);
  const entry = (row: number, column: number): number => {
    const [i, j] = VOIGT_AXES[row];
    if (row < 3 && row === column) return 3 * squares[i] * double(i, i) + single[i];
    if (row < 3 && column < 3) return squares[column] * double(row, column) - single[row];
    return row === column ? (squares[i] + squares[j]) * double(i, j) + single[i] + single[j] : 0;
  };
  return IDENTITY.map((_, row) => IDENTITY.map((_, column) => entry(row, column) / (2 * (1 - poisson))));
}

/** D = ∫ (1 − n n) dS over the pore's volume (Adia et al. 2021, Eq. 57): 2/R times the identity for a sphere. */
export function membraneTensor(radii: Vec3): Voigt {
  const diagonal = [0, 0, 0];
  let weights = 0;
  // The ellipsoid is the image of a unit sphere, of which one octant is enough.
  for (let i = 0; i < ANGLES; i++) {
    const polar = ((i + 0.5) * Math.PI) / (2 * ANGLES);
    const weight = Math.sin(polar);
    for (let j = 0; j < ANGLES; j++) {
      const azimuth = ((j + 0.5) * Math.PI) / (2 * ANGLES);
      const onSphere = [weight * Math.cos(azimuth), weight * Math.sin(azimuth), Math.cos(polar)];
      const normal = onSphere.map((component, axis) => component / radii[axis]);
      const length = Math.hypot(...normal);
      for (let axis = 0; axis < 3; axis++) diagonal[axis] += weight * (length - normal[axis] ** 2 / length);
      weights += weight;
    }
  }
  return [...diagonal.map((sum) => (3 * sum) / weights), 0, 0, 0];
}
