// The list of campaigns.
import { get, noAnswer } from './api.js';
import { byId, element, pause, render, say } from './dom.js';
import { badge, linkTo, progress, whole } from './figures.js';

const fewestToSearch = 8;

/** A silo that is frozen, or cut off, refuses nothing: it only stays silent. */
const longestSilence = 5000;

let asked = 0;

export async function refreshList(current) {
  const [turn, search] = [++asked, byId('search')];
  const late = setTimeout(() => turn === asked && !byId('token-dialog').open && warn(noAnswer), longestSilence);
  try {
    const { total, campaigns } = await get(`campaigns?search=${encodeURIComponent(search.value.trim())}`);
    if (turn === asked) {
      withdrawWarnings();
      search.hidden = total < fewestToSearch && search.value === '' && search !== document.activeElement;
      render(byId('campaigns'), campaigns.map(campaign => item(campaign, campaign.name === current())));
      say(byId('campaigns-note'), total === 0 ? 'No campaigns.'
        : total > campaigns.length ? `${whole(campaigns.length)} of ${whole(total)}; search for the others.` : null);
    }
  } catch (failure) {
    warn(failure.message);
  } finally {
    clearTimeout(late);
  }
}

const warn = cause => say(byId('offline'), `${cause.replace(/\.?$/, '.')} The figures may be out of date.`);

function withdrawWarnings() {
  say(byId('offline'), null);
  for (const alert of [...document.querySelectorAll('.alert')].filter(one => one.textContent === noAnswer)) {
    say(alert, null);
    alert.dispatchEvent(new Event('withdrawn'));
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
  const link = { href: linkTo(campaign.name), 'data-key': campaign.name, 'aria-current': isCurrent };
  return element('li', {}, element('a', link,
    element('b', { class: 'name', title: campaign.name }, campaign.name),
    badge(campaign.state),
    progress(campaign),
    element('small', {}, `${done}, ${whole(campaign.optimal)} optimal`)));
}
