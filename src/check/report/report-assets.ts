export const STYLE = `
:root { --page: #f6f8fa; --card: #fff; --text: #1f2328; --muted: #59636e; --line: #d0d7de; --link: #0b5cd5; --bad: #b91c1c; }
@media (prefers-color-scheme: dark) {
  :root { --page: #11151c; --card: #191f29; --text: #e0e5ec; --muted: #9ba7b7; --line: #2e3745; --link: #7db3ff; --bad: #ff8d8d; }
}
:root { font: 15px/1.45 system-ui, sans-serif; color: var(--text); background: var(--page); scroll-padding-top: 4rem; }
body { max-width: 68rem; margin: 0 auto; padding: 1.5rem 1rem 4rem; }
h1 { margin: 0 0 .25rem; font-size: 1.6rem; }
a { color: var(--link); }
[hidden] { display: none !important; }
.note { padding: .6rem .9rem; border-left: 4px solid #8c959f; background: var(--card); }
.controls { position: sticky; top: 0; display: flex; flex-wrap: wrap; gap: .5rem 1rem; align-items: center; padding: .7rem 0; background: var(--page); }
.controls input[type=search] { flex: 1 1 16rem; padding: .4rem .6rem; font: inherit; border: 1px solid #8c959f; border-radius: 6px; background: var(--card); }
::placeholder { color: var(--muted); }
.block { margin-bottom: .4rem; border: 1px solid var(--line); border-radius: 6px; background: var(--card); }
.block[data-passed=false] { border-left: 4px solid var(--bad); }
.item { border-top: 1px solid var(--line); padding-left: 1.2rem; }
.row { display: flex; flex-wrap: wrap; gap: .2rem .5rem; align-items: baseline; padding: .45rem .8rem; }
summary.row { cursor: pointer; }
.row::before { content: ""; width: .8rem; color: var(--muted); }
summary.row::before { content: "\\25B8"; }
[open] > summary.row::before { content: "\\25BE"; }
.name { flex: 1 1 18rem; min-width: 0; overflow-wrap: anywhere; }
small { color: var(--muted); overflow-wrap: anywhere; }
.badge { padding: .05rem .55rem; border-radius: 1rem; font-size: .82rem; font-weight: 600; white-space: nowrap; color: #fff; }
.badge.green { background: #1a7f37; }
.badge.red { background: #b91c1c; }
.badge.yellow { background: #facc15; color: #1f2328; }
.badge.blue { background: #0b5cd5; }
.badge.grey { background: #59636e; }
ul { margin: 0; padding: 0 .8rem .5rem 2.1rem; list-style: none; }
li { margin: .3rem 0; padding: .1rem .7rem; border-left: 3px solid var(--bad); }
li.yellow { border-color: #facc15; }
li.blue { border-color: var(--link); }
li p { margin: 0; max-height: 16rem; overflow: auto; white-space: pre-wrap; overflow-wrap: anywhere; }
li small { display: block; }
.failures-only :is(.item[data-passed=true], .item .red ~ li:not(.red)) { display: none; }
`;

export const SCRIPT = `
const [filter, failures, shown] = ["filter", "failures", "shown"].map((id) => document.getElementById(id));
const blocks = [...document.querySelectorAll(".block")];
function update() {
  const words = filter.value.toLowerCase().split(/\\s+/).filter(Boolean);
  for (const block of blocks) {
    const text = block.textContent.toLowerCase();
    block.hidden = (failures.checked && block.dataset.passed === "true") || !words.every((word) => text.includes(word));
  }
  document.body.classList.toggle("failures-only", failures.checked);
  shown.textContent = blocks.filter((block) => !block.hidden).length + " of " + blocks.length + " shown";
}
// The browser's own way of restoring the controls tells no script, so they are kept in the page's history.
for (const control of [filter, failures]) {
  control.addEventListener("input", () => {
    update();
    history.replaceState({ filter: filter.value, failures: failures.checked }, "");
  });
}
filter.value = history.state?.filter ?? "";
failures.checked = history.state?.failures ?? false;
update();
`;
