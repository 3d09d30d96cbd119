-- The page's style sheet. It has no "<", ">" or "&", so that the page is XML too.
return [[
:root { color-scheme: light; }
body { max-width: 70rem; margin: 0 auto; padding: 1.5rem 1rem 3rem; color: #1a1a1a;
  background: #fff; font: 1rem/1.5 system-ui, Helvetica, Arial, sans-serif;
  overflow-wrap: break-word; -webkit-text-size-adjust: 100%; }
h1 { font-size: 1.9rem; line-height: 1.2; margin: 0.5rem 0 1rem; }
h2 { font-size: 1.3rem; line-height: 1.25; margin: 2.5rem 0 0.75rem; padding-top: 0.75rem;
  border-top: 1px solid #ccc; }
p, figcaption, summary { max-width: 48rem; }
a { color: #005a96; }
nav ol { columns: 17rem; margin: 1.5rem 0; padding: 0.75rem 1rem; background: #f4f6f8;
  list-style-position: inside; }
nav li { padding: 0.15rem 0; break-inside: avoid; }
figure { margin: 1.75rem 0; }
figcaption, summary { margin: 0.5rem 0; font-size: 0.9rem; color: #444; }
figcaption b, summary b { color: #1a1a1a; }
summary { cursor: pointer; }
details[open] { margin-bottom: 1.75rem; }
footer { margin-top: 3rem; font-size: 0.85rem; color: #555; }
.panels { display: grid; gap: 1rem 0.75rem; align-items: start;
  grid-template-columns: repeat(auto-fit, minmax(min(19rem, 100%), 1fr)); }
.panels svg { width: 100%; max-width: 27rem; height: auto; }
.in-2 { max-width: 54rem; }
.wide { grid-column: 1 / -1; }
.wide svg { max-width: 46rem; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; border-block: 2px solid #1a1a1a; font-size: 0.92rem;
  line-height: 1.35; font-variant-numeric: tabular-nums; }
th, td { padding: 0.4rem 0.8rem; text-align: left; vertical-align: top; }
thead th { border-bottom: 1px solid #1a1a1a; vertical-align: bottom; }
tbody th { font-weight: normal; }
tbody tr + tr { border-top: 1px solid #e2e2e2; }
.number { text-align: right; }
td.number { white-space: nowrap; }
small { display: block; font-size: 0.8em; color: #555; }
.reference { color: #8f3a00; font-style: italic; }
.prose tbody th { font-weight: 600; }
.prose td { min-width: 8em; overflow-wrap: anywhere; }
.prose td:has(br) { min-width: min(22em, 36vw); }
@media screen and (max-width: 40rem) {
  body { padding-inline: 0.75rem; }
  h1 { font-size: 1.5rem; }
  table { font-size: 0.82rem; }
  th, td { padding: 0.35rem 0.25rem; }
  small { white-space: normal; }
  .scroll { background: linear-gradient(to left, #fff 1rem, #fff0) right / 2rem 100% no-repeat
    local, linear-gradient(to left, #0003, #0000) right / 0.75rem 100% no-repeat; }
  .prose thead { display: none; }
  .prose :is(table, tbody, tr, th, td) { display: block; text-align: left; }
  .prose tr { padding: 0.5rem 0; }
  .prose :is(th, td) { padding: 0.1rem 0; }
  .prose td::before { content: attr(data-label) ": "; color: #555; font-style: italic; }
  .prose td:has(br)::before { display: block; }
}
@page { margin: 15mm 12mm; }
@media print {
  :root { font-size: 9.5pt; }
  body { padding: 0; }
  nav { display: none; }
  th, td { padding: 0.15rem 0.6rem; }
  figure { margin: 1.2rem 0; }
  .prose td { min-width: 6em; }
  h2, .numbers figcaption, .prose figcaption { break-after: avoid; }
  tr, svg, .plot { break-inside: avoid; }
  .numbers:not(:has(tr:nth-child(25))) { break-inside: avoid; }
  .panels { grid-template-columns: repeat(3, 1fr); gap: 0.5rem 0; }
  .panels.in-1, .panels.in-2 { grid-template-columns: repeat(2, 1fr); max-width: 44rem; }
  .scroll { overflow: visible; }
}
]]
