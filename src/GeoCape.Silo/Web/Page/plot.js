// Gain and bound over all of an instance's solving time.
import { shape } from './dom.js';
import { time } from './figures.js';

const [height, top, bottom] = [170, 8, 134];
const shortestSeconds = 0.001;
const [letterWidth, levels] = [6.8, 5];

/** `steps` has the seconds, gain and bound of each improvement, and ends with those of now. */
export function plot(steps, width) {
  const [y, levelTicks] = gainAxis(steps);
  const left = 24 + letterWidth * Math.max(...levelTicks.map(([, label]) => label.length));
  const right = width - 4;
  const [x, timeTicks, timeTitle] = timeAxis(steps, left, right);

  // A figure holds until the next one, so the lines are steps. The latest get a little width of their own.
  const line = field => steps.flatMap((step, index) =>
    [x(step.seconds), index + 1 < steps.length ? x(steps[index + 1].seconds) : right]
      .map(at => `${at.toFixed(1)},${y(step[field]).toFixed(1)}`));
  const [bound, gain] = [line('bound'), line('gain')];
  const text = (attributes, words) => shape('text', { 'text-anchor': 'middle', ...attributes }, words);
  return shape('svg', { class: 'chart', viewBox: `0 0 ${width} ${height}`, role: 'img' },
    shape('title', {}, `Gain and bound from ${time(steps[0].seconds)} to ${time(steps.at(-1).seconds)}`),
    shape('polygon', { points: [...bound, ...gain.toReversed()].join(' ') }),
    shape('path', {
      class: 'rule',
      d: [...levelTicks.map(([at]) => `M${left} ${at}H${right}`), ...timeTicks.map(([at]) => `M${at} ${top}V${bottom}`)]
        .join(''),
    }),
    shape('polyline', { class: 'bound', points: bound.join(' ') }),
    shape('polyline', { class: 'gain', points: gain.join(' ') }),
    text({ class: 'title', transform: `translate(10 ${(top + bottom) / 2}) rotate(-90)` }, 'gain'),
    text({ class: 'title', x: (left + right) / 2, y: height - 4 }, timeTitle),
    ...levelTicks.map(([at, label]) => text({ x: left - 5, y: at + 4, 'text-anchor': 'end' }, label)),
    ...timeTicks.map(([at, label]) => text({ x: at, y: bottom + 15 }, label)));
}

/** Linear across the gap that is left and logarithmic beyond, so that the first step and the last both show. */
function gainAxis(steps) {
  const [first, last] = [steps[0], steps.at(-1)];
  const middle = (last.gain + last.bound) / 2;
  const unit = Math.max((last.bound - last.gain) / 2, Math.abs(middle) / 2000) || 1;
  const stretch = value => Math.asinh((value - middle) / unit);
  const [low, high] = [Math.min(stretch(first.gain), -1) - 0.15, Math.max(stretch(first.bound), 1) + 0.15];
  const y = value => bottom - (bottom - top) * (stretch(value) - low) / (high - low);
  const valueAt = share => middle + unit * Math.sinh(low + share * (high - low));

  // Each level is the roundest figure near its even place.
  const ticks = Array.from({ length: levels }, (_, index) => {
    const share = (index + 0.5) / levels;
    const power = Math.floor(Math.log10(valueAt(share + 0.035) - valueAt(share - 0.035)));
    const value = Number((Math.round(valueAt(share) / 10 ** power) * 10 ** power).toPrecision(12));
    return [y(value), Math.abs(value) >= 1e9 ? value.toExponential() : `${value}`, value];
  });
  return [y, ticks.filter(([, , value]) => value >= 0 || first.gain < 0)];
}

function timeAxis(steps, left, right) {
  const [first, last] = [steps[0], steps.at(-1)].map(step => Math.max(shortestSeconds, step.seconds));
  const isLogarithmic = last > 100 * first;
  const share = seconds => isLogarithmic
    ? Math.log(Math.max(seconds, first) / first) / Math.log(last / first)
    : seconds / last;
  const x = seconds => left + (right - left - 22) * share(seconds);
  const room = Math.max(2, Math.floor((right - left) / 54));
  const label = seconds => seconds > 0 && seconds < 1 ? `${Number((1000 * seconds).toPrecision(3))} ms` : time(seconds);
  const ticks = (isLogarithmic ? decades(first, last, room) : evenTimes(last, room)).map(at => [x(at), label(at)]);
  return [x, ticks, isLogarithmic ? 'solving time, logarithmic' : 'solving time'];
}

function decades(first, last, room) {
  const inside = [0.001, 0.01, 0.1, 1, 10, 60, 600, 3600, 36000, 360000].filter(at => at >= first && at <= last);
  return inside.filter((_, index) => (inside.length - 1 - index) % Math.ceil(inside.length / room) === 0);
}

function evenTimes(last, room) {
  const round = [0.001, 0.01, 0.1, 1, 60, 3600, 360000].flatMap(base => [1, 2, 5, 10, 30].map(times => base * times));
  const step = round.sort((one, other) => one - other).find(seconds => last / seconds < room) ?? last;
  return Array.from({ length: Math.floor(last / step) + 1 }, (_, index) => index * step);
}
