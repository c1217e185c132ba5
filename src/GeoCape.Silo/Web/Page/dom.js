// Users' text reaches the page only as text nodes and attribute values: nothing here parses markup.

export const byId = id => document.getElementById(id);

export const element = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);

export const shape = (tag, attributes, ...children) =>
  fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

function fill(node, attributes, children) {
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
  node.append(...children);
  return node;
}

/** Makes a node's children like the given ones, but keeps those it can, so that no update swallows a click. */
export function render(parent, children) {
  children.forEach((child, index) => {
    const old = parent.childNodes[index];
    if (old?.nodeName !== child.nodeName) {
      old ? old.replaceWith(child) : parent.append(child);
    } else if (!old.isEqualNode(child)) {
      update(old, child);
    }
  });
  [...parent.childNodes].slice(children.length).forEach(extra => extra.remove());
}

function update(old, wanted) {
  if (old.nodeType === Node.TEXT_NODE) {
    old.data = wanted.data;
    return;
  }
  old.getAttributeNames().filter(name => !wanted.hasAttribute(name)).forEach(name => old.removeAttribute(name));
  wanted.getAttributeNames().forEach(name => old.setAttribute(name, wanted.getAttribute(name)));
  render(old, [...wanted.childNodes]);
}

/** Shows a message, or hides its place when there is none. */
export function say(node, message) {
  // A screen reader would read an unchanged message out again.
  if (node.textContent !== (message || '')) {
    node.textContent = message || '';
  }
  node.hidden = !message;
}

/** Shows a dialog until it is cancelled or `act` takes its fields without throwing. */
export function ask(dialog, act, warning) {
  const form = dialog.querySelector('form');
  const [alert, submit] = [form.querySelector('.alert'), form.querySelector('[type=submit]')];
  say(alert, warning);
  form.querySelectorAll('[type=button]').forEach(cancel => cancel.onclick = () => dialog.close());
  form.onsubmit = async event => {
    event.preventDefault();
    submit.disabled = true;
    try {
      await act(new FormData(form));
      dialog.close();
      form.reset();
    } catch (failure) {
      say(alert, failure.message);
    } finally {
      submit.disabled = false;
    }
  };
  dialog.showModal();
}

/** Unlike `disabled`, this leaves the keyboard's focus on the button. */
export const enable = (button, isEnabled) => button.ariaDisabled = isEnabled ? null : 'true';

/** Runs what a button does, and shows why it failed. */
export async function attempt(button, act) {
  if (button.ariaDisabled) {
    return;
  }
  enable(button, false);
  say(byId('failure'), null);
  try {
    await act();
  } catch (failure) {
    say(byId('failure'), failure.name !== 'AbortError' && failure.message);
  } finally {
    enable(button, true);
  }
}

export const pause = milliseconds => new Promise(resolve => setTimeout(resolve, milliseconds));
