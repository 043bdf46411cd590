/** The results as text for standard output. */
import Table from 'cli-table3';
import { type GeometryResult, type Results, type StateResult, type Timing, VOIGT_NAMES } from '../results.ts';
import { fixed, formatDuration, formatQuantity, scaleFor, UNDEFINED_NUMBER } from './numbers.ts';

type Row = readonly string[];

const BORDERS = ['top', 'bottom'].flatMap((edge) => [edge, `${edge}-mid`, `${edge}-left`, `${edge}-right`]);
const RULES = ['left', 'left-mid', 'mid', 'mid-mid', 'right', 'right-mid'];

/** Columns two spaces apart. Those in `textColumns` align left, and the numbers align right. */
function columns(rows: readonly Row[], textColumns: readonly number[]): string {
  const table = new Table({
    chars: { ...Object.fromEntries([...BORDERS, ...RULES].map((name) => [name, ''])), middle: '  ' },
    style: { 'padding-left': 0, 'padding-right': 0, border: [] },
    colAligns: rows[0].map((_, column) => (textColumns.includes(column) ? 'left' : 'right')),
  });
  table.push(...rows.map((row) => [...row]));
  return table.toString().replace(/ +$/gm, '');
}

function sampleLine({ size, voxel, porosity }: GeometryResult): string {
  const edge = voxel === null ? '' : ` of ${formatQuantity(voxel, 'm')}`;
  return `${size.join(' x ')} voxels${edge}, porosity ${fixed(porosity, 4)}`;
}

function elasticTable({ stiffness, biot, biotModulus }: Results): string | undefined {
  if (!stiffness || !biot) return undefined;
  const scale = scaleFor(stiffness.flat(), 'Pa', 5);
  const table = columns(
    [
      [`Stiffness [${scale.unit}]`, ...VOIGT_NAMES],
      ...stiffness.map((row, i) => [`  ${VOIGT_NAMES[i]}`, ...row.map(scale.format)]),
      ['Biot tensor', ...biot.map((component) => fixed(component, 4))],
    ],
    [0],
  );
  return typeof biotModulus === 'number'
    ? `${table}\nBiot modulus N = ${formatQuantity(biotModulus, 'Pa')}`
    : table;
}

function stateNotes({ resolved, converged }: StateResult): string {
  return [!resolved && 'UNRESOLVED', !converged && 'UNCONVERGED'].filter(Boolean).join(', ');
}

function statesTable(states: readonly StateResult[] = []): string | undefined {
  if (states.length === 0) return undefined;
  const pressure = scaleFor(
    states.map((state) => state.capillaryPressure),
    'Pa',
    4,
  );
  const strain = (value: number | null): string => value?.toExponential(3) ?? UNDEFINED_NUMBER;
  const table = columns(
    [
      ['State', 'Branch', 'Saturation', `p_c [${pressure.unit}]`, 'Humidity', 'Volume strain', 'Steps', ''],
      ...states.map((state, index) => [
        String(index),
        state.branch,
        fixed(state.saturation, 4),
        pressure.format(state.capillaryPressure),
        fixed(state.relativeHumidity, 5),
        strain(state.volumeStrain),
        String(state.steps),
        stateNotes(state),
      ]),
    ],
    [1, 7],
  );
  const legend = [
    states.some(({ resolved }) => !resolved) &&
      'UNRESOLVED: the menisci are too small for the grid. Raise geometry.refine.',
    states.some(({ converged }) => !converged) &&
      'UNCONVERGED: the state had not settled. Raise solver.maxSteps.',
  ];
  return [table, ...legend].filter(Boolean).join('\n');
}

function timingLine({ total, fluid, solid, backend, threads }: Timing): string {
  const parts = fluid > 0 ? ` (fluid ${formatDuration(fluid)}, solid ${formatDuration(solid)})` : '';
  return `${formatDuration(total)}${parts} on ${threads} ${threads === 1 ? 'thread' : 'threads'}, ${backend} back end`;
}

export function formatResults(results: Results): string {
  const blocks = [
    sampleLine(results.geometry),
    elasticTable(results),
    statesTable(results.states),
    timingLine(results.timing),
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}
