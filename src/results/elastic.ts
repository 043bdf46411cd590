import type { Stiffness, Voigt } from '../../fem/solver.ts';

/** What a homogenization scheme gives from the porosity and the pores' shape alone. */
export interface SchemeEstimate {
  /** Drained, in Pa. */
  readonly stiffness: Stiffness;
  readonly biot: Voigt;
  /** B^sv of empty pores lined with film, in 1/m. It is null if the size of the pores is not known. */
  readonly biotSurface: Voigt | null;
}

export interface ElasticEstimates {
  /** The pores that the schemes assume: those of the shape, or else spheres. */
  readonly inclusion: {
    readonly kind: 'sphere' | 'ellipsoid';
    /** The semi-axes along x, y and z, in m. They are null if the sample is no single pore. */
    readonly radii: readonly [number, number, number] | null;
  };
  readonly moriTanaka: SchemeEstimate;
  readonly dilute: SchemeEstimate;
}

/** The mean strain and stress under the case's `load`. They are null if some strain meets no resistance. */
export interface LoadResult {
  readonly strain?: Voigt | null;
  /** In Pa. */
  readonly stress?: Voigt | null;
}

/** What the elastic step adds to the results, besides the poroelastic constants. */
export interface ElasticFindings extends LoadResult {
  /** Only for a porous sample of one isotropic solid. */
  readonly estimates?: ElasticEstimates;
}
