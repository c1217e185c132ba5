// The page is complete without this script, which adds finding and sorting.
const filter = document.getElementById("filter");
const [verdict, widen] = ["span", "button"].map(tag => document.createElement(tag));
const plainLetters = { ø: "o", ł: "l", đ: "d", ð: "d", ı: "i", ß: "ss", æ: "ae", œ: "oe", þ: "th" };
const mostNamesOnMap = 12;
let shown = "";

if (filter) {
  Object.assign(verdict, { id: "found", role: "status" });
  Object.assign(widen, { id: "widen", hidden: true, onclick: () => { find(true); filter.focus(); } });
  filter.hidden = false;
  filter.after(verdict, widen);

  // Going back, a browser restores the field's text in its own time, and not always with an event.
  for (const type of ["input", "change", "pageshow", "popstate"]) {
    const update = () => filter.value === shown || find(false);
    addEventListener(type, () => { update(); setTimeout(update); });
  }
}

/** As people type a name: with no case or accents, and with a space for any mark between words. */
const fold = text => text.toLowerCase().normalize("NFKD").replace(/\p{M}|['’]/gu, "")
  .replace(/[^\p{L}\p{N}]+/gu, " ").replace(/./g, letter => plainLetters[letter] ?? letter).trim();

/** A whole name finds only its bearer, unless the reader asks for all that contain it. */
function find(wantsAll) {
  shown = filter.value;
  const marks = [...document.querySelectorAll("[data-find]")];
  const [typed, all] = [shown.trim(), [...new Set(marks.map(mark => mark.dataset.find))]];
  const [wanted, squeeze] = [fold(typed), text => text.replaceAll(" ", "")];
  const those = test => all.filter(words => words.split(" | ").some(test));
  const alike = those(name => wanted ? squeeze(fold(name)).includes(squeeze(wanted)) : name.includes(typed));
  const whole = [those(name => name === typed), those(name => wanted && fold(name) === wanted)].find(l => l.length);
  const found = new Set(typed && whole && !wantsAll ? whole : alike);
  for (const mark of marks) {
    const isFound = found.has(mark.dataset.find);
    mark.closest(".map") ? mark.classList.toggle("faint", !isFound) : mark.toggleAttribute("hidden", !isFound);
  }
  for (const batch of document.querySelectorAll(".batch")) {
    const rows = batch.querySelectorAll(".row:not([hidden])").length;
    batch.style.setProperty("--rows", rows);
    batch.hidden = rows === 0;
  }
  document.querySelectorAll("section").forEach(shorten);
  markOnMap(typed ? [...document.querySelectorAll(".map a:not(.faint)")] : []);
  verdict.textContent = !typed ? "" : found.size ? `${found.size} of ${all.length}` : `Nothing matches “${typed}”.`;
  widen.textContent = `Show all ${alike.length} that contain it`;
  widen.hidden = found.size === alike.length;
}

function markOnMap(dots) {
  const map = document.querySelector(".map");
  map?.querySelectorAll(".found").forEach(old => old.remove());
  map?.classList.toggle("named", dots.length > 0 && dots.length <= mostNamesOnMap);
  const add = (tag, attributes) => {
    const node = map.appendChild(document.createElementNS(map.namespaceURI, tag));
    Object.entries({ class: "found", ...attributes }).forEach(([name, value]) => node.setAttribute(name, value));
    return node;
  };
  for (const dot of dots) {
    const [cx, cy, r] = ["cx", "cy", "r"].map(name => Number(dot.firstElementChild.getAttribute(name)));
    add("circle", { cx, cy, r: r + 5 });
    if (dots.length <= mostNamesOnMap) {
      const side = cx > map.viewBox.baseVal.width / 2 ? -1 : 1;
      add("text", { x: cx + side * (r + 9), y: cy + 4, "text-anchor": side < 0 ? "end" : "start" })
        .textContent = dot.dataset.find.split(" | ")[0];
    }
  }
}

/** Of the rows that are found, a long table shows the first. */
function shorten(section) {
  const more = section.querySelector(".more input");
  if (more) {
    const found = section.querySelectorAll("tbody tr:not([hidden])");
    found.forEach((row, index) => row.classList.toggle("later", index >= more.dataset.rows));
    more.nextSibling.data = ` Show all ${found.length.toLocaleString("en")} rows`;
    more.parentElement.hidden = found.length <= more.dataset.rows;
  }
}

const collator = new Intl.Collator("en", { numeric: true });
for (const heading of document.querySelectorAll(".sortable th")) {
  heading.addEventListener("click", () => {
    const body = heading.closest("table").tBodies[0];
    const sign = heading.ariaSort === "ascending" ? -1 : 1;
    for (const other of heading.parentElement.cells) {
      other.ariaSort = null;
    }
    heading.ariaSort = sign > 0 ? "ascending" : "descending";
    const compare = (a, b) =>
      "sort" in a.dataset ? a.dataset.sort - b.dataset.sort : collator.compare(a.textContent, b.textContent);
    const column = heading.cellIndex;
    body.append(...[...body.rows].sort((a, b) => sign * compare(a.cells[column], b.cells[column])));
    shorten(heading.closest("section"));
  });
}
