import { PORE } from '../../geometry/grid.ts';
import { cellOf } from '../../geometry/slabs.ts';
import type { Fluid } from '../../lbm/fluid.ts';
import type { Units } from '../lattice-units.ts';
import type { DataArray } from '../output/vtk/appended.ts';

/** The arrays that every fluid file has. The fluid's field `pressure` must be up to date. */
export function phaseArrays(
  fluid: Fluid,
  fraction: Float32Array,
  ambientPressure: number,
  units: Units,
): DataArray[] {
  const { phase } = cellOf(fluid.cell, fluid.slabs.own);
  const pressure = fluid
    .toGrid('pressure', ambientPressure)
    .map((value) => (value - ambientPressure) * units.pascals);
  return [
    { name: 'phase', values: phase.map((solid, i) => (solid === PORE ? (fraction[i] < 0.5 ? 1 : 2) : 0)) },
    { name: 'liquidFraction', values: fraction.map((value, i) => (phase[i] === PORE ? value : 0)) },
    { name: 'pressure', values: pressure },
  ];
}
