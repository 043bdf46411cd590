import { voxelAt } from '../../geometry/grid.ts';
import { carnahanStarling } from '../../lbm/equation-of-state.ts';
import { interfaceProfile } from '../../lbm/flat-interface.ts';
import { Fluid } from '../../lbm/fluid.ts';
import { D3Q19 } from '../../lbm/lattice.ts';

export const modelAt = (reducedTemperature = 0.585, precision = 'single') => ({
  lattice: D3Q19,
  eos: carnahanStarling(reducedTemperature),
  precision,
});

/** `isSolid` gets the center of each voxel. */
export function cellOf(size, faces = 'periodic', isSolid = (..._) => false) {
  const phase = new Uint8Array(size[0] * size[1] * size[2]).map((_, i) =>
    isSolid(...voxelAt(size, i).map((at) => at + 0.5)) ? 1 : 0,
  );
  return { size, faces, phase };
}

/** The default fluid, with liquid where `depthAt` the center of a voxel is positive. */
export function fluidWith(engine, cell, depthAt, precision = 'single') {
  const fluid = new Fluid(engine, cell, modelAt(0.585, precision), 0.413);
  fluid.setDensity((voxel) =>
    interfaceProfile(0.413, 0.001, 4, depthAt(...voxelAt(cell.size, voxel).map((at) => at + 0.5))),
  );
  return fluid;
}

export const total = (values) => values.reduce((a, b) => a + b, 0);
export const relativeError = (value, reference) => Math.abs(value / reference - 1);
