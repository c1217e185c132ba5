// Dialogs. Each opens empty, and whatever it began is called off when it closes.
import { byId, enable, say } from './dom.js';

/**
 * Shows a dialog until it is cancelled, or until `act` takes its form without throwing.
 * `act` also gets a signal that the dialog has closed.
 */
export function ask(dialog, { title, values = {}, warning }, act) {
  const form = dialog.querySelector('form');
  const [alert, submit] = [form.querySelector('[role=alert]'), form.querySelector('[type=submit]')];
  const [closing, opener] = [new AbortController(), document.activeElement];
  form.reset();
  Object.entries(values).forEach(([name, value]) => form.elements[name].value = value);
  dialog.querySelector('h2').textContent = title;
  say(alert, warning);
  enable(submit, true);
  form.querySelectorAll('.cancel').forEach(cancel => cancel.onclick = () => dialog.close());
  dialog.addEventListener('beforetoggle', event => event.newState === 'closed' && closing.abort(), closing);
  dialog.onclose = () => {
    if (!dialog.open) {
      closing.abort();
      keepFocus(opener);
    }
  };
  form.onsubmit = async event => {
    event.preventDefault();
    if (submit.ariaDisabled) {
      return;
    }
    enable(submit, false);
    say(alert, null);
    const failure = await act(form, closing.signal).then(() => null, thrown => thrown);
    if (!closing.signal.aborted) {
      enable(submit, true);
      failure ? refuse(form, alert, failure) : dialog.close();
    }
  };
  dialog.showModal();
}

/** A dialog belongs to the view that opened it. Only the token is needed in every view. */
export const closeDialogs = () =>
  document.querySelectorAll('dialog[open]:not(#token-dialog)').forEach(dialog => dialog.close());

/** The fields that were filled in, as the API takes them. */
export function settingsOf(form) {
  const filled = [...new FormData(form)].map(([name, value]) => [name, value.trim()]).filter(([, value]) => value);
  return Object.fromEntries(filled.map(([name, value]) => [name, name === 'gap' ? asPercentage(value) : value]));
}

/** The page shows gaps in percent, and so reads them in percent; the API would take a bare 1 for 100%. */
function asPercentage(text) {
  const number = text.replace(/\s*%$/, '');
  if (number === '' || !(Number(number) >= 0 && Number(number) < 100)) {
    throw new Error(`gap needs a percentage below 100, such as 0.5, not '${text}'`);
  }
  return `${number}%`;
}

/** The API names a field as programs do. People get its label, and the keyboard goes to it. */
function refuse(form, alert, failure) {
  const [, name, rest] = /^(\w+)( needs .*)/s.exec(failure.message) ?? [];
  const field = form.elements.namedItem(name ?? '');
  say(alert, field ? `“${field.labels[0].textContent.trim()}”${rest}` : failure.message);
  field?.closest('details')?.setAttribute('open', '');
  field?.focus();
  alert.scrollIntoView({ block: 'nearest' });
}

/** The browser returns to the button that opened a dialog, but that may have gone, or there was none. */
function keepFocus(opener) {
  if (document.activeElement === document.body || !document.activeElement.checkVisibility()) {
    const neighbour = opener.closest('.actions')?.querySelector('button:not([hidden])');
    (neighbour?.checkVisibility() ? neighbour : byId('view')).focus({ preventScroll: true });
  }
}
