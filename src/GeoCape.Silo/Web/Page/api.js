import { ask } from './dialog.js';
import { byId, element } from './dom.js';

export const noAnswer = 'The silo does not answer.';

/** During a failover the silo holds a request for up to a minute. */
const longestWait = 75_000;

const tokenKey = 'geocape-token';
let asking = null;
let clockError = 0;

/** Calls a route under /api/v1, asking for the token where one is needed. Failures throw their detail. */
export async function call(path, options = {}, send = fetch) {
  for (;;) {
    const token = sessionStorage.getItem(tokenKey);
    const headers = { ...options.headers, ...(token && { Authorization: `Bearer ${token}` }) };
    const response = await send(`api/v1/${path}`, { ...options, headers }).catch(failure => {
      throw failure.name === 'AbortError' ? failure : new Error(noAnswer);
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

export async function get(path, signal) {
  const inTime = (url, options) =>
    fetch(url, { ...options, signal: AbortSignal.any([AbortSignal.timeout(longestWait), ...signal ? [signal] : []]) });
  return (await call(path, {}, inTime)).json();
}

/** Posts a form. The signal breaks it off only while it is being sent: after that, the answer says what was done. */
export const sendForm = (path, body, signal, onShare) => call(path, {}, (url, { headers }) =>
  new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const [request, sent] = [new XMLHttpRequest(), new AbortController()];
    request.open('POST', url);
    Object.entries(headers).forEach(([name, value]) => request.setRequestHeader(name, value));
    request.upload.onprogress = ({ loaded, total }) => onShare(loaded / total);
    request.upload.onload = () => sent.abort();
    request.onload = () => resolve(new Response(request.response, { status: request.status }));
    request.onerror = () => reject(new Error(noAnswer));
    request.onabort = () => reject(signal.reason);
    signal.addEventListener('abort', () => request.abort(), sent);
    request.send(body);
  }));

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

function askForToken(wasWrong) {
  const words = { title: 'This silo needs its token', warning: wasWrong && 'That token is wrong.' };
  return new Promise(resolve => ask(byId('token-dialog'), words, async form => {
    sessionStorage.setItem(tokenKey, form.elements.token.value.trim());
    asking = null;

    // The dialog closes first, as it may have to open again.
    setTimeout(resolve);
  }));
}
