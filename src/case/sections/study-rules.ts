/** Which sections each study needs, and which it would silently ignore. */
import type { z } from 'zod';

interface Sections {
  readonly study: string;
  readonly solid?: unknown;
  readonly start?: unknown;
  readonly steps?: number;
  readonly heat?: unknown;
  readonly load?: unknown;
  readonly fluid: { readonly gravity?: unknown };
  readonly path: {
    readonly saturation?: unknown;
    readonly capillaryPressure?: unknown;
    readonly relativeHumidity?: unknown;
  };
  readonly output: { readonly every?: number };
}

/** Each moment is kept in memory, and written again with every later one. */
const MOST_MOMENTS = 10_000;

export function checkStudyRules(sections: Sections, context: z.RefinementCtx): void {
  const { study, start, steps, heat, path, fluid, output } = sections;
  const refuse = (key: string, message: string): void =>
    context.addIssue({ code: 'custom', path: key.split('.'), message });
  if (sections.solid === undefined && (study !== 'fluid' || sections.load !== undefined)) {
    refuse('solid', 'is missing. Give the moduli of the solid, such as {young: 50 GPa, poisson: 0.25}.');
  }
  if (study === 'fluid' || (study === 'drying' && heat !== undefined)) {
    if (steps === undefined) refuse('steps', 'is missing. Give the length of the run, such as 10000.');
    else if (steps / (output.every ?? steps) > MOST_MOMENTS)
      refuse('output.every', `gives over ${MOST_MOMENTS} moments. Raise it.`);
    if (study === 'fluid' && start === undefined)
      refuse('start', 'is missing. Give noise, drops or layers, such as {saturation: 0.3, seed: 1}.');
    if (path.saturation ?? path.capillaryPressure ?? path.relativeHumidity)
      refuse('path', 'a run in time follows no path of states. Remove it.');
    return;
  }
  const owner = 'belongs to study: fluid, or to drying with heat.';
  if (steps !== undefined)
    refuse('steps', `${owner} To limit the steps of a drying state, use solver.maxSteps.`);
  if (start !== undefined) refuse('start', `${owner} Remove it.`);
  if (output.every !== undefined) refuse('output.every', `${owner} Remove it.`);
  if (heat !== undefined) refuse('heat', 'belongs to study: drying or fluid. Remove it.');
  if (study === 'drying' && fluid.gravity !== undefined) {
    refuse(
      'fluid.gravity',
      'a drying path brings all pools to one pressure, which gravity would not. Remove it, or use study: fluid.',
    );
  }
}
