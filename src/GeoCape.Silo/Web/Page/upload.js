// A new campaign, from files that are chosen or dropped anywhere on the page.
import { call } from './api.js';
import { ask, byId } from './dom.js';
import { linkTo } from './figures.js';

const mostBytes = 64 * 1024 * 1024;

export function offerUpload() {
  const dialog = byId('upload-dialog');
  byId('new-campaign').onclick = byId('first-campaign').onclick = () => ask(dialog, submit);
  addEventListener('dragover', event => event.preventDefault());
  addEventListener('drop', event => {
    if (event.dataTransfer.files.length > 0) {
      event.preventDefault();
      dialog.querySelector('[type=file]').files = event.dataTransfer.files;
      if (!document.querySelector('dialog[open]')) {
        ask(dialog, submit);
      }
    }
  });
}

async function submit(body) {
  // A browser shows no answer that comes while it is still sending, so the silo's own refusal would be lost.
  if (body.getAll('instances').reduce((bytes, file) => bytes + file.size, 0) > mostBytes) {
    throw new Error('These files have more than 64 MiB in all; make several campaigns of them.');
  }
  const campaign = await (await call('', { method: 'POST', body })).json();
  location.hash = linkTo(campaign.name);
}
