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

/**
 * Makes a node's children like the given ones, but keeps those it can, so that no update swallows a click.
 * The keyboard's focus follows its `data-key` when rows change places, and rests on the parent once that is gone.
 */
export function render(parent, children) {
  const key = parent.contains(document.activeElement) ? document.activeElement.dataset.key : undefined;
  patch(parent, children);
  if (key !== undefined) {
    (parent.querySelector(`[data-key="${CSS.escape(key)}"]`) ?? parent).focus({ preventScroll: true });
  }
}

function patch(parent, children) {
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
  patch(old, [...wanted.childNodes]);
}

/** Shows a message, or hides its place when there is none. */
export function say(node, message) {
  // A screen reader would read an unchanged message out again.
  if (node.textContent !== (message || '')) {
    node.textContent = message || '';
  }
  node.hidden = !message;
}

/** Says what came of something that the user did, until the next thing or the next view. */
export const tell = message => say(byId('outcome'), message);

/** Unlike `disabled`, this leaves the keyboard's focus on the button. */
export const enable = (button, isEnabled) => button.ariaDisabled = isEnabled ? null : 'true';

/** Runs what a button does, and shows why it failed. */
export async function attempt(button, act) {
  if (button.ariaDisabled) {
    return;
  }
  enable(button, false);
  say(byId('failure'), null);
  tell(null);
  try {
    await act();
  } catch (failure) {
    say(byId('failure'), failure.name !== 'AbortError' && failure.message);
  } finally {
    enable(button, true);
  }
}

export const pause = milliseconds => new Promise(resolve => setTimeout(resolve, milliseconds));
