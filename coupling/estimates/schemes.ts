/** The dilute and Mori-Tanaka estimates for aligned ellipsoidal pores in an isotropic solid. */
import { inverse, Matrix } from 'ml-matrix';
import { IDENTITY, isotropicModuli, multiply } from '../../fem/materials.ts';
import type { Stiffness, Voigt } from '../../fem/solver.ts';
import type { Vec3 } from '../../geometry/grid.ts';
import { eshelbyTensor, membraneTensor } from './ellipsoid.ts';

export type Scheme = 'dilute' | 'moriTanaka';

export interface PoroelasticEstimate {
  readonly stiffness: Stiffness;
  readonly biot: Voigt;
  /** Of empty pores lined with film, per unit of the radii. */
  readonly biotSurface: Voigt;
}

/**
 * All three follow from L = φ ⟨A⟩, which takes the mean strain to the pores' part of it: C = C^s : (I − L),
 * B = 1 : L and B^sv = −D : L (Adia et al. 2021, Eq. 56). A dilute pore feels the mean strain, so
 * L = φ (I − S)⁻¹. A Mori-Tanaka pore feels the solid's, so L = φ (I − (1 − φ) S)⁻¹.
 */
export function estimate(
  scheme: Scheme,
  solid: Stiffness,
  porosity: number,
  radii: Vec3,
): PoroelasticEstimate {
  const { bulk, shear } = isotropicModuli(solid);
  const poisson = (3 * bulk - 2 * shear) / (6 * bulk + 2 * shear);
  const eshelby = new Matrix(eshelbyTensor(radii, poisson)).mul(scheme === 'dilute' ? 1 : 1 - porosity);
  const inPores = inverse(Matrix.eye(6).sub(eshelby)).mul(porosity);
  const transposed = inPores.transpose().to2DArray();
  return {
    stiffness: new Matrix(solid.map((row) => [...row])).mmul(Matrix.eye(6).sub(inPores)).to2DArray(),
    biot: multiply(transposed, IDENTITY),
    biotSurface: multiply(transposed, membraneTensor(radii)).map((component) => -component),
  };
}
