// Numbers and states as the page shows them.
import { element } from './dom.js';

const tones = {
  certified: 'good', provedBySolver: 'good', finished: 'good', running: 'active', failed: 'bad', waiting: 'muted',
};
const words = { time: 'time limit', gap: 'gap met', provedBySolver: 'proved by a solver' };

export const whole = number => number.toLocaleString('en');

export const count = (number, noun) => `${whole(number)} ${noun}${number === 1 ? '' : 's'}`;

export const amount = gain => gain === null ? '–'
  : gain === 0 || (Math.abs(gain) >= 0.1 && Math.abs(gain) < 1e9) ? gain.toFixed(4)
  : gain.toPrecision(5);

export const percent = fraction => `${Number((fraction * 100).toPrecision(6))}%`;

export const isClosed = ({ stopReason, gap }) => stopReason === 'optimal' || gap === 0;

/** A gap that is open never reads as zero. */
export function gapOf(instance) {
  const { gap } = instance;
  return gap === null ? '–' : isClosed(instance) ? '0%' : gap < 1e-5 ? '<0.001%' : `${(gap * 100).toFixed(3)}%`;
}

export function time(seconds) {
  const [minutes, hours] = [Math.floor(seconds / 60), Math.floor(seconds / 3600)];
  const [large, small] = hours > 0
    ? [`${hours} h`, `${minutes % 60} min`]
    : [`${minutes} min`, `${Math.floor(seconds % 60)} s`];
  return minutes === 0 ? `${Number(seconds.toFixed(2))} s` : small.startsWith('0') ? large : `${large} ${small}`;
}

export const moment = text => `${new Date(text).toISOString().slice(0, 16).replace('T', ' ')} UTC`;

export const isOver = campaign => campaign.state !== 'running' && campaign.state !== 'stopping';

export const badge = state => element('span', { class: `badge ${tones[state] ?? 'open'}` }, words[state] ?? state);

/** A campaign's instances in parts that add up: a label, a colour and a number for each. */
export const parts = campaign => [
  ['Proved optimal', 'good', campaign.optimal],
  ['Ended with a gap', 'open', Math.max(0, campaign.finished - campaign.optimal)],
  ['Failed', 'bad', campaign.failed],
  ['Running', 'active', campaign.running],
];

export const progress = campaign => element('div', { class: 'progress' }, ...parts(campaign).map(([, tone, number]) =>
  element('i', { class: tone, style: `width: ${100 * number / campaign.instances}%` })));

export const linkTo = (...names) => `#/${names.map(encodeURIComponent).join('/')}`;

/** The part of the address that says how the table is arranged. A report keeps it, for the way back. */
export const arrangement = () => /\?.*/.exec(location.hash)?.[0] ?? '';
