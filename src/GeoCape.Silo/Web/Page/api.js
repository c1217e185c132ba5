import { ask, byId } from './dom.js';

const tokenKey = 'geocape-token';
let asking = null;

/** Calls a route under /api/v1/campaigns, asking for the token where one is needed. Failures throw their detail. */
export async function call(path, options = {}) {
  for (;;) {
    const token = sessionStorage.getItem(tokenKey);
    const headers = { ...options.headers, ...(token && { Authorization: `Bearer ${token}` }) };
    const response = await fetch(`api/v1/campaigns${path}`, { ...options, headers }).catch(failure => {
      throw failure.name === 'AbortError' ? failure : new Error('The silo does not answer.');
    });
    if (response.ok) {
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

export const pathOf = (campaign, instance) =>
  `/${encodeURIComponent(campaign)}${instance === undefined ? '' : `/instances/${encodeURIComponent(instance)}`}`;

/** A campaign's updates until it is over. An EventSource could not send the token. */
export async function* follow(campaign, signal) {
  const response = await call(`${pathOf(campaign)}/events`, { signal });
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    const events = (rest + read.value).split('\n\n');
    rest = events.pop();
    for (const [, type, data] of events.map(event => /^event: (\w+)\ndata: (.*)/s.exec(event))) {
      if (type === 'problem') {
        throw toError(JSON.parse(data));
      }
      if (type === 'update') {
        yield JSON.parse(data);
      }
    }
  }
}

const toError = ({ status, detail }) => Object.assign(new Error(detail ?? `The silo answered ${status}.`), { status });

const askForToken = wasWrong => new Promise(resolve => ask(byId('token-dialog'), fields => {
  sessionStorage.setItem(tokenKey, fields.get('token').trim());
  asking = null;
  resolve();
}, wasWrong ? 'That token is wrong.' : null));
