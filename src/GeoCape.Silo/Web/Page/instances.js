// The table of a campaign's instances, which the silo filters, sorts and pages.
import { byId, element, enable, render, say } from './dom.js';
import { amount, arrangement, badge, gapOf, isClosed, linkTo, time, whole } from './figures.js';

const pageSize = 100;

/** What is looked for in these columns is the largest figure. */
const largestFirst = ['gain', 'bound', 'gap', 'seconds'];

export class InstanceTable {
  #form = byId('filters');
  #headings = [...byId('instances').parentElement.querySelectorAll('th[data-sort]')];
  #campaign;
  #sort;
  #offset;
  #total = 0;

  constructor(campaign, onChange) {
    this.#campaign = campaign;
    this.#readAddress();
    const change = (offset, sort = this.#sort) => {
      [this.#offset, this.#sort] = [offset, sort];
      this.#writeAddress();
      onChange();
    };
    this.#form.oninput = () => change(0);
    this.#form.onsubmit = event => event.preventDefault();
    for (const heading of this.#headings) {
      heading.querySelector('button').onclick = () => change(0, nextOrder(heading.dataset.sort, this.#sort));
    }
    byId('previous').onclick = () => change(Math.max(0, this.#offset - pageSize));
    byId('next').onclick = () => change(Math.min(this.#offset + pageSize, lastPage(this.#total)));
  }

  get query() {
    return new URLSearchParams({ ...this.#filters, sort: this.#sort, offset: this.#offset, limit: pageSize });
  }

  get isArranged() {
    return arrangement() !== '';
  }

  get #filters() {
    return Object.fromEntries([...new FormData(this.#form)].map(([name, value]) => [name, value.trim()]));
  }

  /** What the address holds that the controls do not offer is dropped. */
  #readAddress() {
    const given = new URLSearchParams(arrangement());
    for (const field of this.#form.elements) {
      const value = given.get(field.name) ?? '';
      field.value = !field.options || [...field.options].some(option => option.value === value) ? value : '';
    }
    const sort = given.get('sort') ?? '';
    this.#sort = this.#headings.some(heading => heading.dataset.sort === sort.replace(/^-/, '')) ? sort : '';
    this.#offset = /^[1-9]\d{0,5}$/.test(given.get('page')) ? (given.get('page') - 1) * pageSize : 0;
    this.#writeAddress();
  }

  #writeAddress() {
    const page = this.#offset > 0 ? `${this.#offset / pageSize + 1}` : '';
    const parts = Object.entries({ ...this.#filters, sort: this.#sort, page }).filter(([, value]) => value !== '');
    history.replaceState(null, '', linkTo(this.#campaign) + (parts.length > 0 ? `?${new URLSearchParams(parts)}` : ''));
  }

  draw({ campaign, total, instances }) {
    // Under a filter the list can shrink while it is read.
    const offset = Math.min(this.#offset, lastPage(total));
    if (offset < this.#offset) {
      this.#offset = offset;
      this.#writeAddress();
    }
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
      heading.ariaSort = this.#sort === sort ? 'ascending' : this.#sort === `-${sort}` ? 'descending' : null;
    }
  }
}

const lastPage = total => Math.max(0, Math.ceil(total / pageSize) - 1) * pageSize;

/** One way, the other way, and back to the order of submission. */
function nextOrder(column, current) {
  const orders = largestFirst.includes(column) ? [`-${column}`, column, ''] : [column, `-${column}`, ''];
  return orders[orders.indexOf(current) + 1] ?? orders[0];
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
  const href = linkTo(campaign.name, instance.name) + arrangement();
  const name = instance.gain === null ? instance.name
    : element('a', { class: 'report', href, 'data-key': instance.name }, instance.name);
  return element('tr', {},
    element('td', { class: 'name', title: instance.title }, name),
    element('td', { class: 'state' }, badge(instance.label === 'feasible' ? instance.stopReason : instance.label)),
    ...figures);
}

/** The last tenth of a percent takes the longest, so the scale is logarithmic: full at 100%, empty at 0.001%. */
function gapMeter(instance) {
  const share = instance.gap === null || isClosed(instance) ? 0 : Math.max(0.05, 1 + Math.log10(instance.gap) / 5);
  const style = `width: ${Math.round(100 * Math.min(1, share))}%`;
  return element('span', { class: 'gap-meter' }, element('i', { style }));
}
