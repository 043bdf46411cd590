/** Which fluid models serve which study, and the keys that each needs. */
import type { z } from 'zod';
import type { caseSections } from '../schema.ts';

type Sections = z.output<typeof caseSections>;
export type FluidModelName = NonNullable<Sections['fluid']['model']>;

/** The first is the default. */
const MODELS: Readonly<Partial<Record<Sections['study'], readonly FluidModelName[]>>> = {
  drying: ['pseudopotential', 'morphological', 'hybrid'],
  fluid: ['pseudopotential', 'color-gradient', 'shan-chen', 'three-phase'],
  displacement: ['color-gradient', 'shan-chen', 'morphological'],
};
const MOST_DENSITY_RATIO = 1000;
const MOST_VISCOSITY_RATIO = 500;

/** It is undefined in a study without a fluid model. */
export const modelOf = ({ study, fluid }: Pick<Sections, 'study' | 'fluid'>): FluidModelName | undefined =>
  MODELS[study] && (fluid.model ?? MODELS[study][0]);

export const hasPseudopotential = (sections: Pick<Sections, 'study' | 'fluid'>): boolean =>
  ['pseudopotential', 'hybrid', 'three-phase'].includes(modelOf(sections) ?? '');

type Refuse = (key: string, message: string) => void;

function checkPair(
  { study, fluid, displacement }: Sections,
  model: FluidModelName,
  angles: number[],
  refuse: Refuse,
): void {
  const { pair } = fluid;
  const needsPair = study === 'displacement' || model === 'color-gradient' || model === 'shan-chen';
  if (!pair) {
    if (needsPair)
      refuse(
        'fluid.pair',
        'is missing. Give {tension: 30 mN/m, wetting: {viscosity: 1 mPa s, density: 998 kg/m^3}, nonwetting: {...}}.',
      );
    return;
  }
  if (!needsPair)
    refuse('fluid.pair', `model ${model} has no use for it. Remove it, or set fluid.model or study.`);
  const { hysteresis } = pair;
  if (hysteresis && model !== 'color-gradient')
    refuse('fluid.pair.hysteresis', 'belongs to model: color-gradient. Remove it.');
  if (hysteresis && angles.some((angle) => angle < hysteresis.receding || angle > hysteresis.advancing))
    refuse(
      'fluid.pair.hysteresis',
      'fluid.contactAngle must lie from receding to advancing. Change one of them.',
    );
  const ratio = (key: 'viscosity' | 'density'): number =>
    Math.max(pair.wetting[key] / pair.nonwetting[key], pair.nonwetting[key] / pair.wetting[key]);
  if (model !== 'color-gradient' || !(study === 'fluid' || displacement?.flood || displacement?.steady))
    return;
  if (ratio('viscosity') > MOST_VISCOSITY_RATIO)
    refuse(
      'fluid.pair',
      `the viscosities differ by more than a factor of ${MOST_VISCOSITY_RATIO}. Bring them closer.`,
    );
  if (study === 'fluid' && ratio('density') > MOST_DENSITY_RATIO)
    refuse(
      'fluid.pair',
      `the densities differ by more than a factor of ${MOST_DENSITY_RATIO}. Bring them closer.`,
    );
}

export function checkModelRules(sections: Sections, context: z.RefinementCtx): void {
  const { study, fluid, heat, start, displacement, coupling } = sections;
  const refuse: Refuse = (key, message) =>
    context.addIssue({ code: 'custom', path: key.split('.'), message });
  const model = modelOf(sections);
  if (!model) return;
  if (!MODELS[study]?.includes(model)) {
    refuse('fluid.model', `study: ${study} cannot use ${model}. Use ${MODELS[study]?.join(' or ')}.`);
    return;
  }
  const angles =
    typeof fluid.contactAngle === 'number' ? [fluid.contactAngle] : Object.values(fluid.contactAngle.phases);
  checkPair(sections, model, angles, refuse);
  if (heat && model !== 'pseudopotential')
    refuse('heat', 'needs fluid.model: pseudopotential. Remove one of them.');
  if ((displacement?.flood || displacement?.steady) && model !== 'color-gradient')
    refuse('fluid.model', `${model} only finds states at rest. Use color-gradient, or follow a path.`);
  if (
    coupling.loads === 'links' &&
    study !== 'fluid' &&
    !['pseudopotential', 'color-gradient'].includes(model)
  )
    refuse('coupling.loads', `model ${model} has no links that end at the wall. Use interfaces.`);
  if ((model === 'shan-chen' || model === 'three-phase') && angles.some((angle) => angle > 0))
    refuse('fluid.contactAngle', `model ${model} has walls of its own. Remove this, or use color-gradient.`);
  if (
    (model === 'morphological' || model === 'hybrid') &&
    (new Set(angles).size > 1 || angles[0] >= Math.PI / 2 - 1e-9)
  )
    refuse('fluid.contactAngle', `model ${model} needs one angle for all phases, under 90 deg.`);
  if ((model === 'three-phase') !== (fluid.immiscible !== undefined))
    refuse(
      'fluid.immiscible',
      fluid.immiscible
        ? 'belongs to model: three-phase. Set that, or remove this.'
        : 'is missing. Give {tensionWithLiquid: 50 mN/m, tensionWithVapor: 90 mN/m}.',
    );
  if ((model === 'three-phase') !== (start?.immiscible !== undefined) && start)
    refuse(
      'start.immiscible',
      start.immiscible
        ? 'belongs to fluid.model: three-phase. Remove it.'
        : 'is missing. Give its drops or layers, such as {drops: [{radius: 20 nm}]}.',
    );
  if (model === 'three-phase' && fluid.forcing !== 'li')
    refuse('fluid.forcing', 'model three-phase needs forcing: li.');
}
