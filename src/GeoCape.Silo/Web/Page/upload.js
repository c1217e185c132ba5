// Instance files, chosen or dropped anywhere on the page: for a new campaign, or for the one in view.
import { call, pathOf } from './api.js';
import { ask, byId, say } from './dom.js';
import { linkTo } from './figures.js';

const mostBytes = 64 * 1024 * 1024;

export function offerUpload(campaignInView) {
  const askForNew = () => ask(byId('upload-dialog'), async fields => {
    location.hash = linkTo((await send('campaigns', fields)).name);
  });
  const askToAdd = () => {
    const name = campaignInView();
    say(byId('add-title'), `Add instances to ${name}`);
    ask(byId('add-dialog'), fields => send(`${pathOf(name)}/instances`, fields));
  };
  byId('new-campaign').onclick = byId('first-campaign').onclick = askForNew;
  byId('add').onclick = askToAdd;
  addEventListener('dragover', event => event.preventDefault());
  addEventListener('drop', event => {
    if (event.dataTransfer.files.length > 0) {
      event.preventDefault();
      if (!document.querySelector('dialog[open]')) {
        (campaignInView() === undefined ? askForNew : askToAdd)();
      }
      Object.assign(document.querySelector('dialog[open] [type=file]') ?? {}, { files: event.dataTransfer.files });
    }
  });
}

async function send(path, body) {
  // A browser shows no answer that comes while it is still sending, so the silo's own refusal would be lost.
  if (body.getAll('instances').reduce((bytes, file) => bytes + file.size, 0) > mostBytes) {
    throw new Error('These files have more than 64 MiB in all; send some now, and add the others afterwards.');
  }
  return (await call(path, { method: 'POST', body })).json();
}
