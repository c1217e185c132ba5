// The table of a campaign's instances.
import { byId, element, render } from './dom.js';
import { amount, badge, gapOf, isClosed, linkTo, time, whole } from './figures.js';

export const pageSize = 100;

export function drawInstances({ campaign, instances }, offset) {
  render(byId('instances'), instances.map(instance => row(campaign, instance)));
  byId('pager').hidden = campaign.instances <= pageSize;
  byId('page-range').textContent =
    `${whole(offset + 1)} to ${whole(offset + instances.length)} of ${whole(campaign.instances)}`;
  byId('previous').disabled = offset === 0;
  byId('next').disabled = offset + pageSize >= campaign.instances;
}

function row(campaign, instance) {
  const number = (...children) => element('td', { class: 'number' }, ...children);
  const report = element('a', { class: 'report', href: linkTo(campaign.name, instance.name) }, 'Report');
  const figures = instance.error ? [element('td', { class: 'fault', colspan: 7 }, instance.error)] : [
    number(amount(instance.gain)),
    number(amount(instance.bound)),
    number(gapOf(instance), gapMeter(instance)),
    number(instance.gain === null ? '–' : time(instance.seconds)),
    element('td', { class: 'muted' }, instance.gainBy ?? ''),
    element('td', { class: 'muted' }, instance.boundBy ?? ''),
    number(instance.gain === null ? '' : report),
  ];
  return element('tr', {},
    element('td', { class: 'name', title: instance.title }, instance.name),
    element('td', {}, badge(instance.stopReason ?? instance.state)),
    ...figures);
}

/** The last tenth of a percent takes the longest, so the scale is logarithmic: full at 100%, empty at 0.001%. */
function gapMeter(instance) {
  const share = instance.gap === null || isClosed(instance) ? 0 : Math.max(0.05, 1 + Math.log10(instance.gap) / 5);
  return element('span', { class: 'gap-meter' }, element('i', { style: `width: ${Math.round(100 * share)}%` }));
}
