// The instance files that a dialog will send. Each choice or drop adds to them.
import { element, render, say } from './dom.js';
import { count } from './figures.js';

const mostBytes = 64 * 1024 * 1024;
const readsAtOnce = 50;

/** Of a folder, the same files as `geocape submit` takes. */
const isInstance = name => /^[^.].*\.(json|dat)$/i.test(name) && !/\.result\.json$/i.test(name);

export class ChosenFiles {
  /** A way to open each file, by its path. */
  #files = new Map();
  #refused = new Set();
  #listing = Promise.resolve();
  #list;
  #note;

  constructor(dialog) {
    [this.#list, this.#note] = [dialog.querySelector('.files'), dialog.querySelector('.files-note')];
    for (const input of dialog.querySelectorAll('[type=file]')) {
      input.onchange = () => {
        this.#add([...input.files].map(file =>
          ({ path: file.webkitRelativePath || file.name, open: async () => file })));

        // Choosing a repaired file again must count as a change.
        input.value = '';
      };
    }
    this.#list.onclick = ({ target }) => this.#files.delete(target.dataset.key) && this.#draw();
    this.#draw();
  }

  drop({ items }) {
    // What was dropped can be asked for only during the event.
    const dropped = [...items].filter(item => item.kind === 'file')
      .map(item => item.webkitGetAsEntry() ?? item.getAsFile());
    this.#listing = this.#listing.then(() => Promise.all(dropped.map(contentOf))).then(
      found => this.#add(found.flat()),
      () => this.#draw('What was dropped cannot be read.'));
  }

  /** The files' contents now. A browser would report one that it cannot read as a fault of the network. */
  async read() {
    await this.#listing;
    const [paths, files] = [[...this.#files.keys()], []];
    let bytes = 0;
    const readOne = async path => {
      const file = await this.#files.get(path)();
      bytes += file.size;
      return bytes > mostBytes ? file : new File([await file.arrayBuffer()], file.name);
    };
    for (let first = 0; first < paths.length; first += readsAtOnce) {
      files.push(...await Promise.all(paths.slice(first, first + readsAtOnce).map(p => readOne(p).catch(() => null))));
    }
    const faults = paths.filter((_, index) => files[index] === null)
      .map(path => `${nameOf(path)}: it has changed or gone since it was chosen; choose it again`);
    if (paths.length === 0 || faults.length > 0) {
      throw new Error(faults.join('\n') || 'Choose or drop at least one instance file.');
    }

    // A browser shows no answer that comes while it is still sending, so the silo's own refusal would be lost.
    if (bytes > mostBytes) {
      throw new Error('These files have more than 64 MiB in all; send some now, and add the others afterwards.');
    }
    return files;
  }

  /** Marks the files that the lines of a refusal begin with, and puts them first. */
  markRefused(message) {
    const named = new Set(message.split('\n').map(line => line.split(': ')[0]));
    this.#refused = new Set([...this.#files.keys()].filter(path => named.has(nameOf(path))));
    this.#draw();
  }

  #add(found) {
    const wanted = found.filter(({ path }) => !path.includes('/') || (path.split('/').length === 2
      && isInstance(nameOf(path))));
    for (const { path, open } of wanted.toSorted((one, other) => one.path < other.path ? -1 : 1)) {
      // A file that is chosen by itself takes the place of a refused one of its name.
      const stale = [...this.#refused].filter(old => old === path || nameOf(old) === path);
      stale.forEach(old => this.#refused.delete(old) && this.#files.delete(old));
      this.#files.set(path, open);
    }
    const skipped = found.length - wanted.length;
    this.#draw(wanted.length === 0 ? 'That folder has no instance file directly in it.'
      : skipped > 0 && `Left out: ${count(skipped, 'item')} (results, inner folders and other files).`);
  }

  #draw(remark) {
    const paths = [...this.#files.keys()].sort((one, other) => this.#refused.has(other) - this.#refused.has(one));
    render(this.#list, paths.map(path => element('li', { class: this.#refused.has(path) ? 'bad' : '' },
      element('span', {}, path),
      element('button', { type: 'button', 'data-key': path, 'aria-label': `Remove ${path}` }, 'Remove'))));
    say(this.#note, `${paths.length > 0 ? count(paths.length, 'file') : 'No file yet'}. ${remark || ''}`.trim());
  }
}

const nameOf = path => path.split('/').at(-1);

/** An entry is opened anew for each attempt, so a dropped file that was repaired needs no second drop. */
async function contentOf(entry) {
  const opener = one => () => new Promise((resolve, reject) => one.file(resolve, reject));
  if (!entry.isDirectory) {
    return [{ path: entry.name, open: entry.isFile ? opener(entry) : async () => entry }];
  }
  const [reader, found] = [entry.createReader(), []];
  for (let batch; (batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject))).length > 0;) {
    found.push(...batch.map(one => ({ path: `${entry.name}/${one.name}${one.isFile ? '' : '/'}`, open: opener(one) })));
  }
  return found;
}
