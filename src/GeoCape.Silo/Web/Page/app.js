// Shows the view that the address names: #/campaign, or #/campaign/instance for a report.
// After a question mark it holds how the campaign's table is arranged.
import { showCampaign } from './campaign.js';
import { keepListFresh, refreshList } from './campaigns.js';
import { closeDialogs } from './dialog.js';
import { byId, say } from './dom.js';
import { showReport } from './report.js';
import { keepSilosFresh } from './silos.js';
import { offerUpload } from './upload.js';

let view = new AbortController();
let campaign;
let hasFailed = false;

async function route() {
  view.abort();
  const { signal } = view = new AbortController();
  hasFailed = false;
  closeDialogs();
  ['welcome', 'campaign', 'report', 'failure', 'outcome'].forEach(id => byId(id).hidden = true);
  try {
    const names = location.hash.split('?')[0].split('/').slice(1).filter(name => name !== '').map(decodeURIComponent);
    const instance = names[1];
    campaign = names[0];
    document.title = [...names.toReversed(), 'GeoCape'].join(' · ');
    byId('welcome').hidden = campaign !== undefined;
    refreshList(() => campaign);
    if (campaign !== undefined) {
      await (instance === undefined ? showCampaign(campaign, signal) : showReport(campaign, instance, signal));
    }
  } catch (failure) {
    if (!signal.aborted) {
      hasFailed = byId('campaign').hidden = true;
      closeDialogs();
      say(byId('failure'), failure.message);
    }
  }
}

function enter() {
  route();

  // The keyboard goes on in the new view, and not from the link that led to it.
  byId('view').focus({ preventScroll: true });
}

function goTo(hash) {
  history.pushState(null, '', hash);
  enter();
}

addEventListener('hashchange', enter);
byId('failure').addEventListener('withdrawn', () => hasFailed && route());
addEventListener('keydown', event => {
  const isTyping = event.target.matches('input, select, dialog *') || event.ctrlKey || event.metaKey;
  if (event.key === '/' && !isTyping && !byId('campaign').hidden) {
    event.preventDefault();
    byId('filters').elements.search.focus();
  }
});
byId('skip').onclick = () => byId('view').focus();
offerUpload(() => byId('campaign').hidden ? undefined : campaign, goTo);
keepListFresh(() => campaign);
keepSilosFresh();
route();
