const table = document.getElementById("problems");
const headings = [...table.tHead.rows[0].cells];
const collator = new Intl.Collator("en", { numeric: true });

function compare(a, b) {
  if (a.dataset.seconds === undefined) return collator.compare(a.textContent, b.textContent);
  return Number(a.dataset.seconds) - Number(b.dataset.seconds);
}

headings.forEach((heading, column) => heading.addEventListener("click", () => {
  const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of headings) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const body = table.tBodies[0];
  const rows = [...body.rows].sort((a, b) => sign * compare(a.cells[column], b.cells[column]));
  for (const row of rows) body.append(row);
}));
