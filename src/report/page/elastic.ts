/** The sections on the drained skeleton. */
import type { Stiffness, Voigt } from '../../../fem/solver.ts';
import type { Vec3 } from '../../../geometry/grid.ts';
import { VOIGT_NAMES } from '../../results.ts';
import type { PageData } from '../page-data.ts';
import type { Chart } from '../plot/chart.ts';
import { withUnit } from '../plot/magnitude.ts';
import { type Child, cards, element, note, section, table } from './dom.ts';
import {
  type EngineeringConstants,
  engineeringConstants,
  hillAverage,
  youngAlong,
} from './engineering-constants.ts';
import { figure } from './figure.ts';
import { formatFor, isNumber, MISSING, quantity, type Value } from './numbers.ts';
import { meanNormal, TENSOR_HEADINGS, tensorRow } from './tensors.ts';

type Results = PageData['results'];

function ratio(value: Value): string {
  return formatFor([1]).show(value);
}

function matrixTable(stiffness: Stiffness): HTMLElement {
  const { unit, show } = formatFor(stiffness.flat(), 'Pa');
  const largest = Math.max(...stiffness.flat());
  const cell = (value: number): Child =>
    element('span', { class: Math.abs(value) < 0.02 * largest ? 'faint' : '' }, show(value));
  const rows = stiffness.map((row, i) => [VOIGT_NAMES[i], ...row.map(cell)]);
  return table(
    withUnit('Drained stiffness', unit),
    TENSOR_HEADINGS,
    rows,
    note('Shear strains are engineering strains.'),
  );
}

function constantsTable({ young, shear, poisson, compliance }: EngineeringConstants): HTMLElement {
  const { unit, show } = formatFor([...young, ...shear], 'Pa');
  const labeled = (symbol: string, names: readonly string[], texts: readonly string[]): Child[] =>
    texts.map((text, i) =>
      element(
        'span',
        {},
        element('span', { class: 'faint' }, symbol, element('sub', {}, names[i]), ' '),
        text,
      ),
    );
  const planes = VOIGT_NAMES.slice(3);
  return table(
    'Engineering constants',
    [],
    [
      [withUnit('Young’s modulus', unit), ...labeled('E', ['x', 'y', 'z'], young.map(show))],
      [withUnit('Shear modulus', unit), ...labeled('G', planes, shear.map(show))],
      ['Poisson’s ratio', ...labeled('ν', planes, poisson.map(ratio))],
    ],
    !compliance && note('Some strain meets no resistance in this skeleton, so some constants are undefined.'),
  );
}

function youngChart(compliance: Stiffness): Chart {
  const planes: Readonly<Record<string, (cos: number, sin: number) => Vec3>> = {
    'From x to y': (cos, sin) => [cos, sin, 0],
    'From y to z': (cos, sin) => [0, cos, sin],
    'From z to x': (cos, sin) => [sin, 0, cos],
  };
  return {
    title: 'Young’s modulus by direction',
    x: { label: 'Angle', unit: 'deg', ticks: [0, 45, 90, 135, 180] },
    y: { label: 'Young’s modulus', unit: 'Pa', include: [0] },
    curves: Object.entries(planes).map(([label, direction]) => ({
      label,
      style: 'line',
      points: Array.from({ length: 61 }, (_, i) => {
        const angle = (Math.PI * i) / 60;
        return { x: 3 * i, y: youngAlong(compliance, direction(Math.cos(angle), Math.sin(angle))) };
      }),
    })),
  };
}

function averagesTable(stiffness: Stiffness, { biot, estimates }: Results): HTMLElement | null {
  const sources: { name: string; stiffness: Stiffness; biot?: Voigt }[] = [
    { name: 'Computed', stiffness, biot },
  ];
  if (estimates)
    sources.push({ name: 'Mori-Tanaka', ...estimates.moriTanaka }, { name: 'Dilute', ...estimates.dilute });
  const averages = sources.map((source) => {
    const { compliance } = engineeringConstants(source.stiffness);
    return compliance && hillAverage(source.stiffness, compliance);
  });
  if (!averages.some(Boolean)) return null;
  const moduli = (label: string, key: 'bulk' | 'shear' | 'young'): string[] => {
    const values = averages.map((average) => average?.[key]);
    const { unit, show } = formatFor(values, 'Pa');
    return [withUnit(label, unit), ...values.map(show)];
  };
  const pores = estimates?.inclusion.kind === 'sphere' ? 'spherical' : 'ellipsoidal';
  return table(
    'Averaged over all directions',
    ['', ...sources.map(({ name }) => name)],
    [
      moduli('Bulk modulus', 'bulk'),
      moduli('Shear modulus', 'shear'),
      moduli('Young’s modulus', 'young'),
      ['Poisson’s ratio', ...averages.map((average) => ratio(average?.poisson))],
      [
        'Biot coefficient',
        ...sources.map((source) => (source.biot ? ratio(meanNormal(source.biot)) : MISSING)),
      ],
    ],
    note(
      `Hill’s average.${estimates ? ` The estimates know only the porosity, and assume ${pores} pores.` : ''}`,
    ),
  );
}

function biotTable({ biot, biotModulus, estimates }: Results): HTMLElement | null {
  if (!biot) return null;
  return table(
    'Biot tensor',
    TENSOR_HEADINGS,
    [
      ...tensorRow('Computed', biot),
      ...tensorRow('Mori-Tanaka', estimates?.moriTanaka.biot),
      ...tensorRow('Dilute', estimates?.dilute.biot),
    ],
    isNumber(biotModulus) && note(`The Biot modulus N is ${quantity(biotModulus, 'Pa')}.`),
  );
}

export function stiffnessSection({ results }: PageData): HTMLElement | null {
  const { stiffness } = results;
  if (!stiffness) return null;
  const constants = engineeringConstants(stiffness);
  const stack = (...items: Child[]): HTMLElement => element('div', { class: 'stack' }, ...items);
  return section(
    'Stiffness',
    cards(
      stack(matrixTable(stiffness), constantsTable(constants), biotTable(results)),
      stack(
        constants.compliance && figure(youngChart(constants.compliance)),
        averagesTable(stiffness, results),
      ),
    ),
  );
}

export function loadSection({ results: { strain, stress } }: PageData): HTMLElement | null {
  const rows = [...tensorRow('Mean strain', strain), ...tensorRow('Mean stress', stress, 'Pa')];
  return section('Response to the load', rows.length > 0 && table('', TENSOR_HEADINGS, rows));
}
