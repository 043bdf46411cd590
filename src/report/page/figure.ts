import { type Chart, hasPoints } from '../plot/chart.ts';
import { drawChart } from '../plot/draw.ts';
import { element } from './dom.ts';

function download(svg: Element, title: string): void {
  const text = new XMLSerializer().serializeToString(svg);
  const name = title.toLowerCase().replace(/’/g, '').replace(/\W+/g, '-');
  const href = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(text)}`;
  element('a', { href, download: `${name}.svg` }).click();
}

/** A chart with a button that saves it. It is null if the chart has no points. */
export function figure(chart: Chart): HTMLElement | null {
  if (!hasPoints(chart)) return null;
  const svg = drawChart(chart, document);
  const button = element(
    'button',
    { type: 'button', 'aria-label': `Download ${chart.title} as SVG` },
    '↓ SVG',
  );
  button.addEventListener('click', () => download(svg, chart.title));
  return element('figure', { class: 'card' }, button, svg);
}
