// One campaign, kept up to date until the user leaves it.
import { call, follow, get, pathOf } from './api.js';
import { Charts } from './charts.js';
import { ask, attempt, byId, element, pause, render, say } from './dom.js';
import { badge, count, isOver, moment, parts, percent, progress, time, whole } from './figures.js';
import { drawInstances, pageSize } from './instances.js';

const tableRest = 400;

/** The page of instances that was last shown, to come back to from a report. */
let place = {};

export async function showCampaign(name, signal) {
  place = place.name === name ? place : { name, offset: 0 };
  const charts = new Charts();
  let latest;
  let asked = 0;
  let refreshed = 0;
  render(byId('charts'), []);

  async function refresh() {
    const [turn, { offset }] = [++asked, place];
    const page = await get(`${pathOf(name)}/instances?offset=${offset}&limit=${pageSize}`, signal);
    refreshed = performance.now();
    if (turn === asked) {
      drawSummary(latest = page.campaign);
      drawInstances(page, offset);
    }
    return page.campaign;
  }

  const turnPage = by => () => {
    place.offset = Math.max(0, place.offset + by);
    refresh().catch(failure => say(byId('failure'), failure.message));
  };
  byId('previous').onclick = turnPage(-pageSize);
  byId('next').onclick = turnPage(pageSize);
  byId('stop').onclick = () =>
    attempt(byId('stop'), () => call(`${pathOf(name)}/stop`, { method: 'POST' }).then(refresh));
  byId('resume').onclick = () => askToResume(latest, refresh);
  byId('delete').onclick = () => ask(byId('delete-dialog'), async () => {
    await call(pathOf(name), { method: 'DELETE' });
    location.hash = '';
  });

  while (!signal.aborted) {
    try {
      if (!isOver(await refresh())) {
        for await (const update of follow(name, signal)) {
          charts.draw(update);
          if (isOver(update.campaign) || performance.now() - refreshed > tableRest) {
            await refresh();
          }
        }
      }
    } catch (failure) {
      // A silo that is away may come back, and the list of campaigns says so meanwhile.
      if (failure.status < 500) {
        throw failure;
      }
    }
    await pause(1000);
  }
}

function drawSummary(campaign) {
  const facts = [
    count(campaign.instances, 'instance'),
    `${time(campaign.timeLimitSeconds)} for each`,
    `target gap ${percent(campaign.targetGap)}`,
    `priority ${campaign.priority}`,
    `submitted ${moment(campaign.submitted)}`,
    ...campaign.deadline ? [`deadline ${moment(campaign.deadline)}`] : [],
  ];
  byId('campaign').hidden = false;
  byId('campaign-name').textContent = campaign.name;
  byId('campaign-facts').textContent = facts.join(' · ');
  byId('stop').hidden = byId('live').hidden = isOver(campaign);
  byId('resume').hidden = !isOver(campaign) || campaign.optimal === campaign.instances;
  say(byId('storage-fault'), campaign.storageFault && `Work waits, as nothing can be stored: ${campaign.storageFault}`);
  render(byId('campaign-state'), [badge(campaign.state)]);
  render(byId('campaign-progress'), [progress(campaign)]);

  const tiles = [
    ...parts(campaign).filter(([, tone, number]) => tone !== 'bad' || number > 0),
    [isOver(campaign) ? 'Open' : 'Waiting', null, campaign.waiting],
    ['Cores at work', null, campaign.cores],
  ];
  render(byId('counts'), tiles.map(([label, tone, number]) => element('div', { class: 'tile' },
    element('dt', {}, tone ? element('i', { class: `dot ${tone}` }) : '', label),
    element('dd', {}, whole(number)))));
}

function askToResume(campaign, refresh) {
  // An instance that ran out of time needs more of it to get any further.
  const { timeLimit, gap, priority } = byId('resume-dialog').querySelector('form').elements;
  timeLimit.value = `${campaign.timeLimitSeconds * (campaign.state === 'finished' ? 2 : 1)}s`;
  gap.value = percent(campaign.targetGap);
  priority.value = campaign.priority;
  ask(byId('resume-dialog'), async fields => {
    const body = JSON.stringify(Object.fromEntries([...fields].filter(([, value]) => value.trim() !== '')));
    const headers = { 'Content-Type': 'application/json' };
    await call(`${pathOf(campaign.name)}/resume`, { method: 'POST', headers, body });
    await refresh();
  });
}
