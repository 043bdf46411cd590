/** The report's plots outside a browser, for the docs. It needs the dev dependencies, so the package leaves it out. */
import { parseHTML } from 'linkedom';
import type { Chart } from './plot/chart.ts';
import { drawChart } from './plot/draw.ts';

export { type Axis, type Chart, COLORS, type Curve, type Point } from './plot/chart.ts';

/** The text of a standalone SVG file. */
export function plotSvg(chart: Chart): string {
  const { document } = parseHTML('<html></html>');
  const svg = drawChart(chart, document);
  svg.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
  // The title replaces the label, which linkedom would not escape as XML needs.
  svg.removeAttribute('aria-label');
  const title = document.createElementNS(svg.namespaceURI, 'title');
  title.textContent = chart.title;
  svg.prepend(title);
  // The style only fits the plot into a page.
  svg.querySelector('style')?.remove();
  return `${svg.outerHTML}\n`;
}
