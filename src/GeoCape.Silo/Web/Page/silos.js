// The cluster's silos and their cores.
import { get } from './api.js';
import { byId, element, pause, render } from './dom.js';
import { count, whole } from './figures.js';

const collator = new Intl.Collator('en', { numeric: true });

export async function keepSilosFresh() {
  for (;;) {
    if (!document.hidden) {
      // The list of campaigns says when the silo does not answer.
      draw((await get('silos').catch(() => null))?.silos ?? []);
    }
    await pause(2000);
  }
}

function draw(silos) {
  const sum = field => silos.reduce((total, silo) => total + silo[field], 0);
  byId('cluster').hidden = silos.length === 0;
  byId('cluster-total').textContent =
    `${count(silos.length, 'silo')}, ${whole(sum('busyCores'))} of ${count(sum('cores'), 'core')} busy`;
  const byName = silos.toSorted((one, other) => collator.compare(one.name ?? '', other.name ?? ''));
  render(byId('silos'), byName.map(({ address, name, cores, busyCores }) => element('li', {},
    element('span', { title: address }, name ?? address),
    element('span', {}, cores === null ? 'no answer' : `${busyCores} of ${cores}`),
    element('div', { class: 'progress' },
      element('i', { class: 'active', style: `width: ${cores > 0 ? 100 * busyCores / cores : 0}%` })))));
}
