// One campaign, kept up to date until the user leaves it. It asks only for what it shows, however large that is.
import { call, download, get, pathOf } from './api.js';
import { Charts } from './charts.js';
import { ask, settingsOf } from './dialog.js';
import { attempt, byId, pause, say, tell } from './dom.js';
import { isOver, moment, percent, time } from './figures.js';
import { InstanceTable } from './instances.js';
import { drawSummary, hasPassed } from './summary.js';

const [runningRest, overRest] = [500, 1000];

/** The rest is at least so many times the last refresh, so that a slow silo is not kept busy by its page. */
const restPerRefresh = 3;

export async function showCampaign(name, signal) {
  const table = new InstanceTable(name, () =>
    refresh().catch(failure => signal.aborted || say(byId('failure'), failure.message)));
  const charts = new Charts(name, signal);
  let latest;
  let asked = 0;

  async function refresh() {
    const turn = ++asked;
    const page = await get(`${pathOf(name)}/instances?${table.query}`, signal);
    const wantsRunning = page.campaign.running > 0 && !table.isArranged;
    const running = wantsRunning ? await get(`${pathOf(name)}/instances?label=running&limit=50`, signal) : null;
    if (turn === asked && !signal.aborted) {
      drawSummary(latest = page.campaign);
      table.draw(page);
      charts.draw(running?.instances ?? [], page.instances);
    }
  }

  byId('stop').onclick = () => attempt(byId('stop'), async () => {
    await call(`${pathOf(name)}/stop`, { method: 'POST' });
    await refresh();
  });
  byId('resume').onclick = () => askToResume(latest, refresh);
  byId('zip').onclick = () => attempt(byId('zip'), () => {
    say(byId('packing'), 'Packing the results. The download starts when all are in; leaving this view cancels it.');
    return download(`${pathOf(name)}/results`, `${name}.zip`, signal).finally(() => say(byId('packing'), null));
  });
  byId('delete').onclick = () => ask(byId('delete-dialog'), { title: `Delete ${name}?` }, async () => {
    await call(pathOf(name), { method: 'DELETE' });
    if (!signal.aborted) {
      location.hash = '';
    }
  });

  while (!signal.aborted) {
    const started = performance.now();
    try {
      if (!latest || !document.hidden) {
        await refresh();
      }
    } catch (failure) {
      // A silo that is away may come back, and the list of campaigns says so meanwhile.
      if (failure.status < 500) {
        throw failure;
      }
    }
    const rest = latest && !isOver(latest) ? runningRest : overRest;
    await pause(Math.min(Math.max(rest, restPerRefresh * (performance.now() - started)), 5 * overRest));
  }
}

function askToResume(campaign, refresh) {
  const dialog = byId('resume-dialog');
  const { more, timeLimit, deadline, certify, seed, strategies } = dialog.querySelector('form').elements;
  more.oninput = () => timeLimit.value = '';
  timeLimit.oninput = () => more.value = '';
  timeLimit.placeholder = `now ${time(campaign.timeLimitSeconds)}`;
  deadline.placeholder = campaign.deadline && !hasPassed(campaign) ? 'as it is' : 'none';
  seed.placeholder = `now ${campaign.seed}`;
  strategies.placeholder = `now ${campaign.strategies?.join(',') || 'the default ones'}`;
  certify.labels[0].hidden = campaign.certify;
  say(byId('deadline-passed'), hasPassed(campaign)
    && `The deadline of ${moment(campaign.deadline)} has passed. Unless you set a new one, there will be none.`);
  const values = {
    // An instance that ran out of time needs more of it to get any further.
    more: campaign.state === 'finished' ? `${campaign.timeLimitSeconds}s` : '',
    gap: percent(campaign.targetGap).replace('%', ''),
    priority: campaign.priority,
  };
  ask(dialog, { title: `Resume ${campaign.name}`, values }, async form => {
    const settings = settingsOf(form);

    // The field shows a rounded gap, which must not replace the campaign's own.
    const body = JSON.stringify({ ...settings, ...form.elements.gap.value === values.gap && { gap: undefined } });
    const headers = { 'Content-Type': 'application/json' };
    const response = await call(`${pathOf(campaign.name)}/resume`, { method: 'POST', headers, body });
    const { notice } = await response.json();
    await refresh();
    tell(notice ? `${notice[0].toUpperCase()}${notice.slice(1)}.` : `Resumed ${campaign.name}.`);
  });
}
