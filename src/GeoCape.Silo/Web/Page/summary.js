// The top of a campaign's view: its settings, its counts, and what can be done with it.
import { now } from './api.js';
import { byId, element, render, say } from './dom.js';
import { badge, count, isOver, moment, parts, percent, progress, time, whole } from './figures.js';

export const hasPassed = ({ deadline }) => deadline !== null && Date.parse(deadline) <= now();

export function drawSummary(campaign) {
  const facts = [
    count(campaign.instances, 'instance'),
    `${time(campaign.timeLimitSeconds)} for each`,
    `target gap ${percent(campaign.targetGap)}`,
    ...campaign.certify ? ['to be certified'] : [],
    `priority ${campaign.priority}`,
    `submitted ${moment(campaign.submitted)}`,
  ];
  byId('campaign').hidden = false;
  byId('campaign-name').textContent = campaign.name;
  byId('campaign-facts').textContent = facts.join(' · ');
  drawButtons(campaign);
  say(byId('storage-fault'), campaign.storageFault && `Work waits, as nothing can be stored: ${campaign.storageFault}`);
  say(byId('idle'), isOver(campaign) && campaign.waiting > 0
    && `${campaign.state === 'expired' ? 'The deadline has passed' : 'The campaign is stopped'}, so nothing runs. `
      + `Resume it to go on with ${count(campaign.waiting, 'open instance')}.`);
  render(byId('campaign-state'), [badge(campaign.state)]);
  render(byId('campaign-progress'), [progress(campaign)]);
  render(byId('counts'), tiles(campaign));
}

/** Stop and Resume take each other's place, and so the keyboard's focus. */
function drawButtons(campaign) {
  const [stop, resume, focused] = [byId('stop'), byId('resume'), document.activeElement];
  stop.hidden = isOver(campaign);
  resume.hidden = !isOver(campaign) || campaign.certified === campaign.instances;
  if (focused.hidden) {
    [stop, resume, byId('add')].find(button => !button.hidden).focus({ preventScroll: true });
  }
}

function tiles(campaign) {
  const { optimal, certified, running, cores, waiting, state } = campaign;
  const proofs = [[certified, 'certified'], [optimal - certified, 'by a solver']].filter(([number]) => number > 0);
  const notes = {
    good: proofs.map(([number, how]) => `${whole(number)} ${how}`).join(', '),
    active: running > 0 ? `on ${count(cores, 'core')}` : '',
  };
  return [
    ...parts(campaign).filter(([, tone, number]) => tone !== 'bad' || number > 0)
      .map(([label, tone, number]) => tile(label, whole(number), notes[tone], tone)),
    tile(state === 'running' || state === 'finished' ? 'Waiting' : 'Paused', whole(waiting)),
    ...state === 'running' ? [timeLeftTile(campaign)] : [],
    ...campaign.deadline === null ? [] : [deadlineTile(campaign)],
  ];
}

/** If every open instance uses all its time, and as many run at once as now. */
function timeLeftTile({ secondsLeft, running, deadline }) {
  const left = Math.min(secondsLeft / running, deadline === null ? Infinity : (Date.parse(deadline) - now()) / 1000);
  return running === 0 ? tile('Time left', 'not known', 'it waits for a core')
    : tile('Time left', time(Math.max(0, Math.ceil(left))), 'or less, at this pace');
}

function deadlineTile(campaign) {
  const left = Math.ceil((Date.parse(campaign.deadline) - now()) / 1000);
  const when = moment(campaign.deadline);
  return campaign.state === 'finished' ? tile('Deadline', 'met', when)
    : hasPassed(campaign) || campaign.state === 'expired' ? tile('Deadline', 'passed', when)
    : tile('Time to the deadline', time(left), when);
}

const tile = (label, value, note, tone) => element('div', { class: 'tile' },
  element('dt', {}, tone ? element('i', { class: `dot ${tone}` }) : '', label),
  element('dd', {}, value, element('small', {}, note ?? '')));
