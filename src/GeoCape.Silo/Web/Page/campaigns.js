// The list of campaigns.
import { get } from './api.js';
import { byId, element, pause, render, say } from './dom.js';
import { badge, linkTo, progress, whole } from './figures.js';

const fewestToSearch = 8;
let asked = 0;

export async function refreshList(current) {
  const [turn, search] = [++asked, byId('search')];
  try {
    const { total, campaigns } = await get(`campaigns?search=${encodeURIComponent(search.value.trim())}`);
    if (turn === asked) {
      say(byId('offline'), null);
      search.hidden = total < fewestToSearch && search.value === '' && search !== document.activeElement;
      render(byId('campaigns'), campaigns.map(campaign => item(campaign, campaign.name === current())));
      say(byId('campaigns-note'), total === 0 ? 'No campaigns.'
        : total > campaigns.length ? `${whole(campaigns.length)} of ${whole(total)}; search for the others.` : null);
    }
  } catch (failure) {
    say(byId('offline'), `${failure.message} The figures may be out of date.`);
  }
}

export async function keepListFresh(current) {
  byId('search').oninput = () => refreshList(current);
  for (;;) {
    await pause(1500);
    if (!document.hidden) {
      await refreshList(current);
    }
  }
}

function item(campaign, isCurrent) {
  const done = `${whole(campaign.finished + campaign.failed)} of ${whole(campaign.instances)} done`;
  return element('li', {}, element('a', { href: linkTo(campaign.name), 'aria-current': isCurrent },
    element('b', { class: 'name', title: campaign.name }, campaign.name),
    badge(campaign.state),
    progress(campaign),
    element('small', {}, `${done}, ${whole(campaign.optimal)} optimal`)));
}
