// One lot's history: its decision, its units, and how it compares with the supplier's others.

import { address, get } from './api.js';
import { html, table } from './dom.js';
import { classView, decisionView, lotSummary, unitBadge, unitLink } from './lot-panel.js';
import { trendChart } from './trend.js';

/**
 * @param {import('./types.js').Trend[]} trends
 * @param {number[]} limits Of the oscillator.
 */
function charts(trends, limits) {
  const yields = trends.filter(({ units }) => units > 0).map(({ lot, units, good }) => {
    const percent = 100 * good / units;
    return { label: lot.id, spread: { mean: percent, least: percent, most: percent } };
  });
  const oscillators = trends.flatMap(({ lot, oscillator_khz: spread }) => (spread ? [{ label: lot.id, spread }] : []));
  return html('div', { class: 'pair' },
    trendChart('Yield of the sample, %', yields, { ceiling: 100 }),
    trendChart('Oscillator, kHz: mean, range and limits', oscillators, { limits }));
}

/** @param {string} id */
export async function lotPage(id) {
  /** @type {import('./types.js').LotDetails} */
  const { lot, units, trends, oscillator_limits_khz: limits } = await get('lot', { lot: id });
  return html('div', { class: 'columns' },
    html('section', {},
      html('h1', {}, `Lot ${lot.id}`),
      html('p', { class: 'quiet' }, lotSummary(lot)),
      decisionView(lot),
      ...lot.classes.map(classView),
      html('p', {}, html('a', { href: address('#test', { lot: lot.id }) }, 'Test units of this lot'))),
    html('section', {},
      html('h1', {}, `Lots of ${lot.module} from ${lot.supplier}`),
      charts(trends, limits),
      html('h2', {}, 'Units of this lot'),
      table(['No.', 'Serial', 'Result', 'Tests', 'Defects'], units.map((unit) => (
        [unit.position, unitLink(unit), unitBadge(unit), unit.attempts, unit.defects.join('; ')])))));
}
