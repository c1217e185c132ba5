// Shows the view that the address names: #/campaign, or #/campaign/instance for a report.
import { showCampaign } from './campaign.js';
import { keepListFresh, refreshList } from './campaigns.js';
import { byId, say } from './dom.js';
import { showReport } from './report.js';
import { keepSilosFresh } from './silos.js';
import { offerUpload } from './upload.js';

let view = new AbortController();
let campaign;

async function route() {
  view.abort();
  const { signal } = view = new AbortController();
  ['welcome', 'campaign', 'report', 'failure'].forEach(id => byId(id).hidden = true);
  try {
    const names = location.hash.split('/').slice(1).filter(name => name !== '').map(decodeURIComponent);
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
      byId('campaign').hidden = true;
      say(byId('failure'), failure.message);
    }
  }
}

addEventListener('hashchange', () => {
  // The keyboard goes on in the new view, and not from the link that led to it.
  byId('view').focus({ preventScroll: true });
  route();
});
addEventListener('keydown', event => {
  const isTyping = event.target.matches('input, select, dialog *') || event.ctrlKey || event.metaKey;
  if (event.key === '/' && !isTyping && !byId('campaign').hidden) {
    event.preventDefault();
    byId('filters').elements.search.focus();
  }
});
byId('skip').onclick = () => byId('view').focus();
offerUpload(() => byId('campaign').hidden ? undefined : campaign);
keepListFresh(() => campaign);
keepSilosFresh();
route();
