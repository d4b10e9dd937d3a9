// The datasheet's cosmetic checklist, for one unit.

import { get, post } from './api.js';
import { button, dialog, field, form, html } from './dom.js';

/** @param {import('./types.js').Item} item */
function sizesField(item) {
  if (!item.shape) return [];
  const placeholder = item.shape === 'line' ? 'length x width: 2.5x0.04; 1x0.02' : '0.2; 0.3x0.1';
  return [
    field('Size of each flaw in mm', 'sizes', { required: true, placeholder }),
    html('ul', { class: 'quiet' }, ...item.table.map((row) => html('li', {}, row))),
  ];
}

/**
 * @param {string} lot
 * @param {string} serial
 */
export async function showChecklist(lot, serial) {
  /** @type {import('./types.js').LotDetails} */
  const { checklist } = await get('lot', { lot });
  const sizes = html('div');
  const items = html('select', {
    name: 'item',
    size: Math.min(checklist.length, 12),
    required: true,
    // A stray scan would choose an item by its number, and then send it.
    keydown: (event) => { if (event.key === 'Enter') event.preventDefault(); },
    change: (event) => { sizes.replaceChildren(...sizesField(checklist[event.target.selectedIndex])); },
  }, ...checklist.map((item) => html('option', { value: item.id }, `${item.id} ${item.title} (${item.class})`)));

  dialog(`Cosmetic checklist: ${serial}`, (close) => form(
    (fields) => post('finding', { ...fields, lot, serial }).then(close),
    html('label', {}, 'What is wrong', items),
    sizes,
    field('Remark', 'note'),
    html('div', { class: 'actions' }, html('button', {}, 'Record it'), button('Nothing to record', 'Esc', close))));
}
