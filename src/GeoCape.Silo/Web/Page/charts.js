// Gain and bound closing in on each other, for the instances that run while the page is open.
import { byId, element, render, shape } from './dom.js';
import { amount, count, gapOf, linkTo, time } from './figures.js';

const mostCharts = 6;
const mostPoints = 240;
const mostGaps = 4;
const [width, height] = [300, 100];

export class Charts {
  #histories = new Map();

  draw({ campaign, running }) {
    const shown = running.filter(instance => instance.gain !== null).slice(0, mostCharts);
    this.#histories = new Map(shown.map(instance => [instance.name, this.#extend(instance)]));
    render(byId('charts'), shown.map(instance => figure(campaign, instance, this.#histories.get(instance.name))));
    const unseen = campaign.running - shown.length;
    byId('charts-note').textContent = campaign.running === 0 ? 'Waiting for a core.'
      : shown.length === 0 ? 'Waiting for the first figures.'
      : shown.length === mostCharts && unseen > 0 ? `And ${count(unseen, 'more instance')}.` : '';
  }

  #extend(instance) {
    // Before the first schedule the gain is zero, beside which all later progress would look flat.
    const earlier = (this.#histories.get(instance.name) ?? [])
      .filter(point => point.gain > 0 && point.seconds < instance.seconds);
    return [...earlier.slice(-mostPoints), instance];
  }
}

function figure(campaign, instance, history) {
  const link = element('a', { class: 'name', href: linkTo(campaign.name, instance.name) }, instance.name);
  return element('figure', {},
    element('figcaption', {}, link, element('b', {}, gapOf(instance))),
    chart(history),
    element('div', { class: 'figures' },
      element('span', {}, `${amount(instance.gain)} to ${amount(instance.bound)}`),
      element('span', {}, `${time(instance.seconds)} on ${count(instance.cores, 'core')}`)));
}

function chart(history) {
  const [first, last] = [history[0], history.at(-1)];

  // The latest figures get the last tenth of the width.
  const x = point => 0.9 * width * (point.seconds - first.seconds) / (last.seconds - first.seconds || 1);

  // The scale follows the gap as it closes, and the early figures run off its edges.
  const reach = mostGaps * (last.bound - last.gain) || Infinity;
  const [top, bottom] = [Math.min(first.bound, last.bound + reach), Math.max(first.gain, last.gain - reach)];
  const y = value => Math.min(Math.max(height * (0.05 + 0.87 * (top - value) / (top - bottom || 1)), -5), height + 5);

  // A figure holds until the next one, so the lines are steps.
  const steps = field => history.flatMap((point, index) =>
    [x(point), index + 1 < history.length ? x(history[index + 1]) : width].map(at => `${at},${y(point[field])}`));
  const [bound, gain] = [steps('bound'), steps('gain')];
  const label = `Gain and bound from ${time(first.seconds)} to ${time(last.seconds)}`;
  return shape('svg',
    { class: 'chart', viewBox: `0 0 ${width} ${height}`, preserveAspectRatio: 'none', role: 'img' },
    shape('title', {}, label),
    shape('polygon', { points: [...bound, ...gain.toReversed()].join(' ') }),
    shape('polyline', { class: 'bound', points: bound.join(' ') }),
    shape('polyline', { class: 'gain', points: gain.join(' ') }));
}
