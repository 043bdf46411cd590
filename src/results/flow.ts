/** In m². */
export const MILLIDARCY = 9.869233e-16;

/** Each is the fluid's flow, as a share of what it gives when it is alone. */
export interface RelativePermeability {
  /** Of the wetting fluid. */
  readonly saturation: number;
  readonly wetting: number;
  readonly nonwetting: number;
}

export interface FlowFindings {
  /** In m², for the axes that were asked for. */
  readonly permeability?: Readonly<Partial<Record<'x' | 'y' | 'z', number>>>;
  readonly relativePermeability?: readonly RelativePermeability[];
}

/** The lattice values that were chosen for two fluids. */
export interface PairResult {
  readonly wettingTau: number;
  readonly nonwettingTau: number;
  /** The nonwetting fluid's over the wetting one's, on the lattice. */
  readonly viscosityRatio: number;
  /** The lattice has the real one. */
  readonly capillaryNumber?: number;
  /** In the pores. The lattice's is kept small, and not matched. */
  readonly reynoldsNumber?: { readonly real: number; readonly lattice: number };
  /** How far the walls were pulled back, in voxels. */
  readonly retraction?: number;
}
