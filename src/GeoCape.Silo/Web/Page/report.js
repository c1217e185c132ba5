// An instance's report, with its files to download.
import { download, fetchFile, pathOf } from './api.js';
import { attempt, byId, element } from './dom.js';
import { arrangement, linkTo } from './figures.js';

export async function showReport(campaign, instance, signal) {
  const path = pathOf(campaign, instance);
  Object.assign(byId('back'), { href: linkTo(campaign) + arrangement(), textContent: `← ${campaign}` });
  for (const button of byId('report').querySelectorAll('button')) {
    const { part, suffix } = button.dataset;
    button.onclick = () => attempt(button, () => download(`${path}/${part}`, instance + suffix, signal));
  }
  byId('frame').replaceChildren(element('p', { class: 'muted', role: 'status' }, 'Writing the report…'));
  byId('report').hidden = false;

  // The sandbox gives the report an origin of its own, away from the token.
  const src = await fetchFile(`${path}/report`, signal)
    .finally(() => signal.aborted || byId('frame').replaceChildren());
  byId('frame').replaceChildren(element('iframe', { src, sandbox: 'allow-scripts', title: `Report of ${instance}` }));
}
