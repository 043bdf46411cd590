import type { VerificationCase } from '../../case.ts';
import { runStudy } from '../../study.ts';

export const sphereDrag: VerificationCase = {
  name: 'sphere-drag',
  summary: 'The link forces on a fixed sphere in a periodic cell, against the body force on the liquid',
  async run(context) {
    const [edge, steps] = context.full ? [32, 6000] : [20, 2500];
    const [gravity, density] = [1e10, 998.2];
    const { bodies = [], geometry } = await runStudy(context, {
      study: 'fluid',
      geometry: {
        shape: { kind: 'sphere-lattice', lattice: 'sc', radius: `${0.3 * edge} nm` },
        size: [edge, edge, edge],
        voxel: '1 nm',
      },
      fluid: {
        gravity: [`${gravity} m/s^2`, '0 m/s^2', '0 m/s^2'],
        liquid: { density: `${density} kg/m^3` },
      },
      start: { saturation: 1 },
      steps,
      output: { every: steps },
    });
    const weight = density * gravity * geometry.porosity * (edge * 1e-9) ** 3;
    return [
      {
        label: 'drag [N]',
        measured: bodies[0].force[0],
        reference: weight,
        kind: 'relative',
        tolerance: 0.001,
      },
    ];
  },
};

export const linkLoads: VerificationCase = {
  name: 'link-loads',
  summary:
    'Shrinkage from link forces, against that from sharp interfaces, for a bubble in a pore of radius 20',
  async run(context) {
    const strainWith = async (loads: 'links' | 'interfaces'): Promise<number> => {
      const { states = [] } = await runStudy(context, {
        geometry: {
          shape: { kind: 'sphere-pore', radius: '20 nm' },
          size: [48, 48, 48],
          voxel: '1 nm',
          crop: { from: [24, 24, 24], size: [24, 24, 24] },
          faces: 'mirror',
        },
        solid: { young: '50 GPa', poisson: 0.25 },
        path: { saturation: [0.55] },
        coupling: { loads },
      });
      return states[0].volumeStrain ?? Number.NaN;
    };
    return [
      {
        label: 'volume strain at saturation 0.55',
        measured: await strainWith('links'),
        reference: await strainWith('interfaces'),
        kind: 'relative',
        tolerance: 0.06,
      },
    ];
  },
};
