// Instance files, chosen or dropped anywhere on the page: for a new campaign, or for the one in view.
import { call, get, pathOf, sendForm } from './api.js';
import { ask, settingsOf } from './dialog.js';
import { byId, say, tell } from './dom.js';
import { count, linkTo, whole } from './figures.js';
import { ChosenFiles } from './files.js';

const created = 201;
let chosen;

export function offerUpload(campaignInView, goTo) {
  const askForNew = () => askForFiles(byId('upload-dialog'), 'New campaign', (send, signal) =>
    start(send, signal, goTo));
  const askToAdd = () => {
    const name = campaignInView();
    askForFiles(byId('add-dialog'), `Add instances to ${name}`, (send, signal) => add(name, send, signal));
  };
  byId('new-campaign').onclick = byId('first-campaign').onclick = askForNew;
  byId('add').onclick = askToAdd;
  addEventListener('dragover', event => event.preventDefault());
  addEventListener('drop', event => {
    if (event.dataTransfer.types.includes('Files')) {
      event.preventDefault();
      if (!document.querySelector('dialog[open]')) {
        (campaignInView() === undefined ? askForNew : askToAdd)();
      }
      if (document.querySelector('dialog[open] .files')) {
        chosen.drop(event.dataTransfer);
      }
    }
  });
}

/** `act` gets a function that sends the dialog's files and settings to a route. */
function askForFiles(dialog, title, act) {
  const files = chosen = new ChosenFiles(dialog);
  const status = dialog.querySelector('.sending');
  say(status, null);
  ask(dialog, { title }, async (form, signal) => {
    const showShare = share =>
      signal.aborted || say(status, share < 1 ? `Sending: ${Math.floor(100 * share)}%` : 'The silo is reading them…');
    const send = async path => {
      const body = new FormData();
      Object.entries(settingsOf(form)).forEach(([name, value]) => body.append(name, value));
      showShare(0);
      (await files.read()).forEach(file => body.append('instances', file));
      const response = await sendForm(path, body, signal, showShare);
      return { campaign: await response.json(), isNew: response.status === created, sent: body.getAll('instances') };
    };
    try {
      await act(send, signal);
    } catch (failure) {
      if (!signal.aborted) {
        files.markRefused(failure.message);
        say(status, null);
        throw failure;
      }
    }
  });
}

async function start(send, signal, goTo) {
  const { campaign: { name, notice }, isNew } = await send('campaigns');
  if (!signal.aborted) {
    goTo(linkTo(name));
    tell(isNew ? notice : 'This very campaign was there already, so nothing new was started.');
  } else if (isNew) {
    // The silo had the whole upload before it was cancelled.
    await call(pathOf(name), { method: 'DELETE' })
      .catch(failure => tell(`${name} had started before you cancelled, and is not deleted: ${failure.message}`));
  }
}

async function add(name, send, signal) {
  const before = await get(pathOf(name), signal);
  const { campaign, isNew, sent } = await send(`${pathOf(name)}/instances`);
  const added = Math.min(sent.length, campaign.instances - before.instances);
  tell(!isNew ? `Nothing was added: ${name} has ${sent.length > 1 ? 'these instances' : 'this instance'} already.`
    : `${signal.aborted ? 'It was too late to cancel. ' : ''}Added ${count(added, 'instance')} to ${name}`
      + `${added < sent.length ? `, which had the other ${whole(sent.length - added)} already` : ''}.`);
}
