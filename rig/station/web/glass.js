// The glass, dot by dot.

import { svg } from './dom.js';

const CELL_WIDTH = 5;
const CELL_HEIGHT = 8;
const BORDER = 2;

/**
 * Where a dot is drawn, with a gap of one between cells.
 * @param {number} dot
 * @param {number} cellSize
 */
function spread(dot, cellSize) {
  return BORDER + dot + Math.floor(dot / cellSize);
}

/**
 * @param {string[]} rows
 * @param {string} symbol
 */
function dotsPath(rows, symbol) {
  return rows.flatMap((row, y) => [...row].map((dot, x) => (
    dot === symbol ? `M${spread(x, CELL_WIDTH)} ${spread(y, CELL_HEIGHT)}h.86v.86h-.86z` : ''
  ))).join('');
}

/**
 * @param {string[]} rows "#" is on, "." off and "?" unknown.
 * @param {string} label
 * @param {(cell: Element, row: number, column: number) => void} [clicked] Counts from 1.
 */
export function glass(rows, label, clicked) {
  const width = spread(rows[0].length, CELL_WIDTH) + BORDER - 1;
  const height = spread(rows.length, CELL_HEIGHT) + BORDER - 1;
  const picture = svg('svg', { class: 'glass', role: 'img', 'aria-label': label, viewBox: `0 0 ${width} ${height}` },
    svg('path', { class: 'off', d: dotsPath(rows, '.') }),
    svg('path', { class: 'on', d: dotsPath(rows, '#') }),
    svg('path', { class: 'unknown', d: dotsPath(rows, '?') }));
  if (!clicked) return picture;

  for (let y = 0; y < rows.length; y += CELL_HEIGHT) {
    for (let x = 0; x < rows[0].length; x += CELL_WIDTH) {
      picture.append(svg('rect', {
        class: 'cell',
        x: spread(x, CELL_WIDTH) - 0.5,
        y: spread(y, CELL_HEIGHT) - 0.5,
        width: CELL_WIDTH + 0.86,
        height: CELL_HEIGHT + 0.86,
        click: (event) => clicked(event.target, y / CELL_HEIGHT + 1, x / CELL_WIDTH + 1),
      }));
    }
  }
  return picture;
}
