/** The strain at zero mean stress, from the saturated state, with p^v = 0 and p^l = −p_c (Adia et al. 2021, Eq. 47). */
import { multiply } from '../fem/materials.ts';
import type { Stiffness, Voigt } from '../fem/solver.ts';
import type { BiotTensors, CoupledState } from './coupling.ts';
import type { UnitLoads } from './loads.ts';
import { lengthAt, type WallShape } from './wall-shape.ts';

/** In the unit of the moduli, with lengths in voxels. */
export interface Capillarity {
  readonly capillaryPressure: number;
  readonly surfaceTension: number;
}

export interface Shrinkage {
  readonly total: Voigt;
  readonly pressure: Voigt;
  readonly surface: Voigt;
}

export function shrinkageOf(
  compliance: Stiffness,
  biot: BiotTensors,
  { capillaryPressure, surfaceTension }: Capillarity,
): Shrinkage {
  const pressure = multiply(compliance, biot.liquid).map((strain) => -capillaryPressure * strain);
  const surface = multiply(compliance, biot.surface).map((strain) => surfaceTension * strain);
  return { total: pressure.map((strain, c) => strain + surface[c]), pressure, surface };
}

/** The mean stress at zero mean strain: what the sample builds up if it cannot shrink at all. */
export function restrainedStress(
  biot: BiotTensors,
  { capillaryPressure, surfaceTension }: Capillarity,
): Voigt {
  return biot.liquid.map((liquid, c) => capillaryPressure * liquid - surfaceTension * biot.surface[c]);
}

/** The force on each point of the wall. */
export function wallForces(
  { liquid, surface }: UnitLoads,
  { capillaryPressure, surfaceTension }: Capillarity,
): Float64Array {
  return surface.forces.map((pull, i) => surfaceTension * pull - capillaryPressure * liquid.forces[i]);
}

/** The force per area at each point of the smooth wall. */
export function wallTraction(
  { wall, areas, normals }: WallShape,
  { film, loads }: CoupledState,
  { capillaryPressure, surfaceTension }: Capillarity,
): Float64Array {
  const { triangles, twin } = wall;
  const area = new Float64Array(twin.length);
  for (let corner = 0; corner < triangles.length; corner++)
    area[twin[triangles[corner]]] += lengthAt(areas, Math.floor(corner / 3)) / 3;
  const pull = new Float64Array(normals.length);
  for (let i = 0; i < pull.length; i++)
    pull[3 * twin[Math.floor(i / 3)] + (i % 3)] += loads.surface.forces[i];
  return normals.map((normal, i) => {
    const first = twin[Math.floor(i / 3)];
    return (
      capillaryPressure * (1 - film.share[first]) * normal +
      (surfaceTension * pull[3 * first + (i % 3)]) / (area[first] || 1)
    );
  });
}
