// One row of charts: the instances that have been running for a while, and then the table's first.
import { get, pathOf } from './api.js';
import { byId, element, render, say } from './dom.js';
import { amount, arrangement, count, gapOf, linkTo, time } from './figures.js';
import { plot } from './plot.js';

const [narrowestChart, gutter, mostCharts] = [300, 24, 4];

/** Most instances are proved sooner than this, and their charts would only flicker. */
const leastSeconds = 0.5;

/** Between two requests for a history, the table's figures carry it on. */
const historyRest = 2000;

export class Charts {
  #campaign;
  #signal;
  #shown = [];
  #histories = new Map();

  constructor(campaign, signal) {
    [this.#campaign, this.#signal] = [campaign, signal];
    render(byId('charts'), []);
    addEventListener('resize', () => this.#render(), { signal });
  }

  draw(running, listed) {
    const steady = running.filter(one => one.seconds >= leastSeconds);
    const candidates = [...steady, ...listed.filter(one => one.gain !== null)];
    const names = [...new Set(candidates.map(one => one.name))].slice(0, Math.max(2, columns()));
    this.#shown = names.map(name => candidates.findLast(one => one.name === name && one.gain !== null));
    this.#histories = new Map(names.map(name => [name, this.#histories.get(name) ?? { asked: -Infinity }]));
    this.#shown.forEach(instance => this.#fetch(instance));
    say(byId('charts-note'), names.length === 0 && 'No instance in the table has figures.');
    this.#render();
  }

  async #fetch({ name, gain, bound }) {
    const history = this.#histories.get(name);
    if ((history.gain === gain && history.bound === bound) || performance.now() - history.asked < historyRest) {
      return;
    }
    history.asked = Infinity;

    // A history that fails is asked for again, and the page says elsewhere what is wrong.
    const answer = await get(`${pathOf(this.#campaign, name)}/history`, this.#signal).catch(() => null);
    Object.assign(history, { asked: performance.now() }, answer && { gain, bound, steps: answer.improvements });
    if (!this.#signal.aborted) {
      this.#render();
    }
  }

  #render() {
    const across = Math.max(1, Math.min(columns(), this.#shown.length));
    const width = Math.floor((byId('charts').clientWidth - gutter * (across - 1)) / across);
    byId('charts').style.gridTemplateColumns = `repeat(${across}, minmax(0, 1fr))`;
    render(byId('charts'), this.#shown.map(instance => this.#figure(instance, width)));
  }

  #figure(instance, width) {
    const { name, gain, bound, seconds, cores } = instance;
    const stored = this.#histories.get(name).steps?.filter(step => step.gain <= gain && step.bound >= bound) ?? [];
    const href = linkTo(this.#campaign, name) + arrangement();
    const link = element('a', { class: 'name', href, 'data-key': name }, name);
    return element('figure', {},
      element('figcaption', {}, link, element('b', {}, gapOf(instance))),
      plot([...stored, { gain, bound, seconds: Math.max(seconds, stored.at(-1)?.seconds ?? 0) }], width),
      element('div', { class: 'figures' },
        element('span', {}, gain === bound ? amount(gain) : `${amount(gain)} to ${amount(bound)}`),
        element('span', {}, time(seconds) + (cores > 0 ? ` on ${count(cores, 'core')}` : ''))));
  }
}

const columns = () =>
  Math.max(1, Math.min(mostCharts, Math.floor((byId('charts').clientWidth + gutter) / (narrowestChart + gutter))));
