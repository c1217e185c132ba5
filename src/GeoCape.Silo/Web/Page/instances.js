// The table of a campaign's instances, which the silo filters, sorts and pages.
import { byId, element, enable, render, say } from './dom.js';
import { amount, badge, gapOf, isClosed, linkTo, time, whole } from './figures.js';

const pageSize = 100;

/** What is looked for in these columns is the largest figure. */
const largestFirst = ['gain', 'bound', 'gap', 'seconds'];

/** How the table was last arranged, to come back to from a report. */
let place = {};

export class InstanceTable {
  #form = byId('filters');
  #headings = [...byId('instances').parentElement.querySelectorAll('th[data-sort]')];
  #total = 0;

  constructor(campaign, onChange) {
    if (place.campaign !== campaign) {
      place = { campaign, offset: 0, sort: '' };
      this.#form.reset();
    }
    const change = changes => {
      Object.assign(place, { offset: 0 }, changes);
      onChange();
    };
    this.#form.oninput = () => change();
    this.#form.onsubmit = event => event.preventDefault();
    for (const heading of this.#headings) {
      heading.querySelector('button').onclick = () => change({ sort: nextOrder(heading.dataset.sort) });
    }
    byId('previous').onclick = () => change({ offset: Math.max(0, place.offset - pageSize) });
    byId('next').onclick = () => change({ offset: Math.min(place.offset + pageSize, lastPage(this.#total)) });
  }

  get query() {
    return new URLSearchParams({ ...this.#filters, sort: place.sort, offset: place.offset, limit: pageSize });
  }

  get isArranged() {
    return place.sort !== '' || place.offset > 0 || Object.values(this.#filters).some(value => value !== '');
  }

  get #filters() {
    return Object.fromEntries([...new FormData(this.#form)].map(([name, value]) => [name, value.trim()]));
  }

  draw({ campaign, total, instances }) {
    // Under a filter the list can shrink while it is read.
    const { offset } = Object.assign(place, { offset: Math.min(place.offset, lastPage(total)) });
    this.#total = total;
    render(byId('instances'), instances.map(instance => row(campaign, instance)));
    say(byId('no-match'), total === 0 && 'No instance matches.');
    const range = total > pageSize ? `${whole(offset + 1)} to ${whole(Math.min(offset + pageSize, total))} of ` : '';
    say(byId('page-range'), total < campaign.instances
      ? `${range}${whole(total)} matching, of ${whole(campaign.instances)}`
      : range && range + whole(total));
    byId('previous').hidden = byId('next').hidden = total <= pageSize;
    enable(byId('previous'), offset > 0);
    enable(byId('next'), offset + pageSize < total);
    for (const heading of this.#headings) {
      const { sort } = heading.dataset;
      heading.ariaSort = place.sort === sort ? 'ascending' : place.sort === `-${sort}` ? 'descending' : null;
    }
  }
}

const lastPage = total => Math.max(0, Math.ceil(total / pageSize) - 1) * pageSize;

/** One way, the other way, and back to the order of submission. */
function nextOrder(column) {
  const orders = largestFirst.includes(column) ? [`-${column}`, column, ''] : [column, `-${column}`, ''];
  return orders[orders.indexOf(place.sort) + 1] ?? orders[0];
}

function row(campaign, instance) {
  const number = (label, ...children) => element('td', { class: 'number', 'data-label': label }, ...children);
  const figures = instance.error ? [element('td', { class: 'fault', colspan: 6 }, instance.error)] : [
    number('gain', amount(instance.gain)),
    number('bound', amount(instance.bound)),
    number('gap', gapOf(instance), gapMeter(instance)),
    number('time', instance.gain === null ? '–' : time(instance.seconds)),
    element('td', { class: 'muted', 'data-label': 'gain by' }, instance.gainBy ?? ''),
    element('td', { class: 'muted', 'data-label': 'bound by' }, instance.boundBy ?? ''),
  ];
  const name = instance.gain === null ? instance.name
    : element('a', { class: 'report', href: linkTo(campaign.name, instance.name) }, instance.name);
  return element('tr', {},
    element('td', { class: 'name', title: instance.title }, name),
    element('td', { class: 'state' }, badge(instance.label === 'feasible' ? instance.stopReason : instance.label)),
    ...figures);
}

/** The last tenth of a percent takes the longest, so the scale is logarithmic: full at 100%, empty at 0.001%. */
function gapMeter(instance) {
  const share = instance.gap === null || isClosed(instance) ? 0 : Math.max(0.05, 1 + Math.log10(instance.gap) / 5);
  return element('span', { class: 'gap-meter' }, element('i', { style: `width: ${Math.round(100 * share)}%` }));
}
