/** The report's plots outside a browser, for the docs. It needs the dev dependencies, so the package leaves it out. */
import { parseHTML } from 'linkedom';
import type { Chart } from './plot/chart.ts';
import { drawChart } from './plot/draw.ts';

export { type Axis, type Chart, COLORS, type Curve, type Point } from './plot/chart.ts';

/** The text of a standalone SVG file. */
export function plotSvg(chart: Chart): string {
  const svg = drawChart(chart, parseHTML('<html></html>').document);
  svg.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
  // The label repeats the title, and linkedom would not escape it as XML needs.
  svg.removeAttribute('aria-label');
  return `${svg.outerHTML}\n`;
}
