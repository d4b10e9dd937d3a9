// One quantity across a supplier's lots.

import { html, svg } from './dom.js';

/** @typedef {{label: string, spread: import('./types.js').Spread}} Point */

const MOST_POINTS = 30;
const [LEFT, RIGHT, TOP, BOTTOM] = [44, 392, 10, 110];

/**
 * @param {string} title
 * @param {Point[]} all The oldest first.
 * @param {{ceiling?: number, limits?: number[]}} scale `ceiling` is the highest value that there can be.
 */
export function trendChart(title, all, { ceiling, limits = [] }) {
  const points = all.slice(-MOST_POINTS);
  const caption = html('figcaption', {}, title);
  if (!points.length) return html('figure', {}, caption, html('p', { class: 'quiet' }, 'Nothing measured yet.'));

  const high = ceiling || Math.ceil(Math.max(...limits, ...points.map(({ spread }) => spread.most)) / 10) * 10;
  const low = Math.min(high - 10, Math.floor(Math.min(...limits, ...points.map(({ spread }) => spread.least)) / 10) * 10);
  const x = (/** @type {number} */ i) => LEFT + (RIGHT - LEFT) * (i + 0.5) / points.length;
  const y = (/** @type {number} */ value) => BOTTOM - (BOTTOM - TOP) * (value - low) / (high - low);
  const named = points.length > 4 ? [0, points.length - 1] : points.map((_, i) => i);
  const anchor = (/** @type {number} */ i) => (points.length > 4 ? ['start', 'end'][Math.sign(i)] : 'middle');

  return html('figure', {}, caption, svg('svg', { class: 'trend', role: 'img', 'aria-label': title, viewBox: '0 0 400 130' },
    ...[low, (low + high) / 2, high].flatMap((value) => [
      svg('path', { class: 'grid', d: `M${LEFT} ${y(value)}H${RIGHT}` }),
      svg('text', { x: LEFT - 6, y: y(value) + 4, 'text-anchor': 'end' }, value)]),
    ...limits.map((value) => svg('path', { class: 'limit', d: `M${LEFT} ${y(value)}H${RIGHT}` })),
    ...named.map((i) => svg('text', { x: x(i), y: 126, 'text-anchor': anchor(i) }, points[i].label.slice(0, 14))),
    svg('polyline', { points: points.map(({ spread }, i) => `${x(i)},${y(spread.mean)}`).join(' ') }),
    ...points.flatMap(({ label, spread }, i) => [
      svg('path', { class: 'range', d: `M${x(i)} ${y(spread.least)}V${y(spread.most)}` }),
      svg('circle', { cx: x(i), cy: y(spread.mean), r: 3.5 }, svg('title', {}, `${label}: ${spread.mean.toFixed(1)}`))])));
}
