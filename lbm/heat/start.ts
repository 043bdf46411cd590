/** The first state of a fluid with heat. */
import { PORE, type Vec3, voxelAt } from '../../geometry/grid.ts';
import { vaporDensityAt } from '../equation-of-state.ts';
import { interfaceProfile } from '../flat-interface.ts';
import { type Start, startFluid } from '../start.ts';
import { distanceOutside } from './enclosure.ts';
import type { ThermalFluid } from './thermal-fluid.ts';

/** The liquid starts saturated, at the isotherm's temperature. So do these, unless they are given. */
export interface StartTemperatures {
  readonly vapor?: number;
  readonly solid?: number;
}

/** In interface widths: how far beyond an open face the liquid ends, so that the sample starts full. */
const STANDOFF = 0.5;

function movedBy(origin: Vec3, start: Start): Start {
  return {
    ...start,
    drops: start.drops?.map(({ center: [x, y, z], radius }) => ({
      center: [x + origin[0], y + origin[1], z + origin[2]],
      radius,
    })),
    layers: start.layers?.map(({ axis, from, to }) => ({
      axis,
      from: from + origin[axis],
      to: to + origin[axis],
    })),
  };
}

/** `start` counts from the sample's first corner. The chambers beyond open faces start as vapor. */
export function startThermalFluid(
  thermal: ThermalFluid,
  start: Start,
  temperatures: StartTemperatures = {},
): void {
  const { fluid, enclosure } = thermal;
  const { flat, model } = thermal.measured;
  const { eos } = model;
  const { size, phase } = fluid.cell;
  const { vapor = eos.temperature, solid = eos.temperature } = temperatures;
  // Warmer vapor is thinner, so that it starts at the liquid's pressure.
  const vaporDensity =
    vapor === eos.temperature
      ? flat.vaporDensity
      : vaporDensityAt({ ...eos, temperature: vapor }, flat.pressure);

  startFluid(fluid, flat, movedBy(enclosure.origin, start));
  const fraction = fluid.toGrid('density', 0).map((density, voxel) => {
    const depth = STANDOFF * flat.width - distanceOutside(enclosure, voxelAt(size, voxel));
    const inSample = interfaceProfile(1, 0, flat.width, depth);
    return Math.min(inSample, (density - flat.vaporDensity) / (flat.liquidDensity - flat.vaporDensity));
  });
  fluid.setDensity((voxel) => vaporDensity + fraction[voxel] * (flat.liquidDensity - vaporDensity));
  // The power keeps the whole interface as cool as the liquid.
  thermal.setTemperature((voxel) =>
    phase[voxel] === PORE ? eos.temperature + (vapor - eos.temperature) * (1 - fraction[voxel]) ** 4 : solid,
  );
}
