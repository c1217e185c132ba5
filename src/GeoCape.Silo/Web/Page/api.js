import { ask, byId, element } from './dom.js';

const tokenKey = 'geocape-token';
let asking = null;
let clockError = 0;

/** Calls a route under /api/v1, asking for the token where one is needed. Failures throw their detail. */
export async function call(path, options = {}) {
  for (;;) {
    const token = sessionStorage.getItem(tokenKey);
    const headers = { ...options.headers, ...(token && { Authorization: `Bearer ${token}` }) };
    const response = await fetch(`api/v1/${path}`, { ...options, headers }).catch(failure => {
      throw failure.name === 'AbortError' ? failure : new Error('The silo does not answer.');
    });
    if (response.ok) {
      setClock(response.headers.get('Date'));
      return response;
    }
    if (response.status !== 401) {
      throw toError(await response.json().catch(() => ({ status: response.status })));
    }
    if (token === sessionStorage.getItem(tokenKey)) {
      await (asking ??= askForToken(token !== null));
    }
  }
}

export const get = async (path, signal) => (await call(path, { signal })).json();

export const pathOf = (campaign, instance) => `campaigns/${encodeURIComponent(campaign)}`
  + (instance === undefined ? '' : `/instances/${encodeURIComponent(instance)}`);

/** An address for what a route answers, until the signal ends it. A plain link could not carry the token. */
export async function fetchFile(path, signal) {
  const file = await (await call(path, { signal })).blob().catch(failure => {
    throw failure.name === 'AbortError' ? failure : new Error('The download broke off.');
  });
  const url = URL.createObjectURL(file);
  signal.addEventListener('abort', () => URL.revokeObjectURL(url));
  return url;
}

export const download = async (path, name, signal) =>
  element('a', { href: await fetchFile(path, signal), download: name }).click();

/** The silo's time, in milliseconds: deadlines go by that, whatever this machine's clock says. */
export const now = () => Date.now() + clockError;

function setClock(header) {
  // The header has whole seconds and can be late, so a small difference says nothing.
  const difference = Date.parse(header) - Date.now();
  clockError = Math.abs(difference - clockError) > 5000 ? difference : clockError;
}

const toError = ({ status, detail }) => Object.assign(new Error(detail ?? `The silo answered ${status}.`), { status });

const askForToken = wasWrong => new Promise(resolve => ask(byId('token-dialog'), fields => {
  sessionStorage.setItem(tokenKey, fields.get('token').trim());
  asking = null;
  resolve();
}, wasWrong ? 'That token is wrong.' : null));
