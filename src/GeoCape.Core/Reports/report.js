// The page is complete without this script, which adds finding and sorting.
const filter = document.getElementById("filter");
filter.hidden = false;
filter.addEventListener("input", () => {
  const wanted = filter.value.trim().toLowerCase();
  for (const row of document.querySelectorAll("[data-find]")) {
    row.toggleAttribute("hidden", !row.dataset.find.toLowerCase().includes(wanted));
  }
  for (const batch of document.querySelectorAll(".batch")) {
    const rows = batch.querySelectorAll(".row:not([hidden])").length;
    batch.style.setProperty("--rows", rows);
    batch.hidden = rows === 0;
  }
  document.querySelectorAll("section").forEach(shorten);
});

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
