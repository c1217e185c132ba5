// An instance's report. It is fetched and not linked, because a link could not carry the token.
import { call, pathOf } from './api.js';
import { attempt, byId, element } from './dom.js';
import { linkTo } from './figures.js';

export async function showReport(campaign, instance, signal) {
  async function fetchPart(part) {
    const response = await call(`${pathOf(campaign, instance)}/${part}`, { signal });
    const url = URL.createObjectURL(await response.blob());
    signal.addEventListener('abort', () => URL.revokeObjectURL(url));
    return url;
  }

  Object.assign(byId('back'), { href: linkTo(campaign), textContent: `← ${campaign}` });
  for (const button of byId('report').querySelectorAll('button')) {
    const { part, suffix } = button.dataset;
    button.onclick = () => attempt(button, async () =>
      element('a', { href: await fetchPart(part), download: instance + suffix }).click());
  }
  byId('frame').replaceChildren();
  byId('report').hidden = false;

  // The sandbox gives the report an origin of its own, away from the token.
  const src = await fetchPart('report');
  byId('frame').replaceChildren(element('iframe', { src, sandbox: 'allow-scripts', title: `Report of ${instance}` }));
}
