// Kept as text, so that an app that uses the renderers needs no loader for CSS. `--bk-top` is the height of a sticky bar.

export const FRAME_RULES = `
.bk-form {
  --bk-wash: color-mix(in srgb, var(--bk-text) 3.5%, var(--bk-page));
  --bk-tint: color-mix(in srgb, var(--bk-accent) 9%, var(--bk-page));
  --bk-edge: color-mix(in srgb, var(--bk-text) 38%, var(--bk-page));
  container-type: inline-size; color: var(--bk-text); font-size: 0.95rem; line-height: 1.45;
}
.bk-form * { box-sizing: border-box; }
.bk-form :where(button, input, select, textarea) { color: inherit; font: inherit; }
.bk-form :where(button) { padding: 0; border: 0; background: none; text-align: left; cursor: pointer; }
.bk-form :where(fieldset, ul) { min-width: 0; margin: 0; padding: 0; border: 0; list-style: none; }
.bk-form :focus-visible { outline: 2px solid var(--bk-accent); outline-offset: 1px; }
.bk-unseen { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); white-space: nowrap; }
.bk-side { margin-bottom: 1rem; }
.bk-search { position: relative; }
.bk-search [role=listbox] {
  position: absolute; z-index: 5; width: max(100%, min(26rem, 88cqw)); margin-top: 4px; padding: 4px;
  border: 1px solid var(--bk-line); border-radius: 8px; background: var(--bk-page); box-shadow: 0 8px 28px #0003;
}
.bk-search [role=option] { padding: 0.3rem 0.6rem; border-radius: 5px; cursor: pointer; }
.bk-search [role=option]:is(:hover, [aria-selected=true]) { background: var(--bk-tint); }
.bk-search small { display: block; }
.bk-form small { color: var(--bk-muted); font-size: 0.78rem; }
.bk-sections ul { display: grid; grid-template-columns: repeat(auto-fill, minmax(9.5rem, 1fr)); max-height: 18rem; margin-top: 0.6rem; padding: 3px; overflow: auto; }
.bk-sections small { display: -webkit-box; overflow: hidden; -webkit-box-orient: vertical; -webkit-line-clamp: 1; }
.bk-sections button { position: relative; width: 100%; padding: 0.35rem 0.5rem 0.35rem 1.6rem; border-radius: 6px; font-size: 0.88rem; line-height: 1.3; }
.bk-sections button:hover { background: var(--bk-wash); }
.bk-sections button::before {
  content: ""; position: absolute; top: 0.6rem; left: 0.45rem; width: 0.65rem; height: 0.65rem; box-sizing: border-box;
  border: 1.5px solid var(--bk-edge); border-radius: 50%;
}
.bk-sections [data-state=needed] button::before { border: 2px solid var(--bk-accent); }
.bk-sections [data-state=filled] button::before { border: 0; background: var(--bk-good); }
.bk-sections [data-state=faulty] button::before { border: 0; background: var(--bk-bad); }
.bk-sections [data-state=faulty] small { color: var(--bk-bad); }
.bk-section { margin-bottom: 2.5rem; }
.bk-section > h2 { margin: 0 0 1rem; padding-bottom: 0.45rem; border-bottom: 1px solid var(--bk-line); outline: 0; font-size: 1.2rem; }
.bk-form .bk-group { margin: 0 0 1.25rem; padding: 0.5rem 1rem 0; border: 1px solid var(--bk-line); border-radius: 10px; }
.bk-group > legend { margin-left: -0.4rem; padding: 0 0.4rem; color: var(--bk-muted); font-size: 0.85rem; }
.bk-across { display: flex; flex-wrap: wrap; column-gap: 1rem; }
.bk-across > * { flex: 1 1 12rem; }
@container (min-width: 44rem) {
  .bk-columns { display: grid; grid-template-columns: 13rem minmax(0, 1fr); gap: 2rem; align-items: start; }
  .bk-columns > .bk-side { position: sticky; z-index: 4; top: calc(var(--bk-top, 0px) + 1rem); }
  .bk-sections small { -webkit-line-clamp: 4; }
  .bk-sections button[aria-current] { background: var(--bk-tint); }
  .bk-sections ul { gap: 0.1rem; max-height: calc(100vh - var(--bk-top, 0px) - 6rem); }
}`;

export const FIELD_RULES = `
.bk-field { position: relative; margin-bottom: 1.25rem; }
.bk-members .bk-field { margin-bottom: 0.85rem; }
.bk-head { display: flex; flex-wrap: wrap; gap: 0 0.5rem; align-items: center; }
.bk-label { font-weight: 600; }
.bk-tag { flex: none; padding: 0 0.45rem; border-radius: 1rem; background: var(--bk-tint); color: var(--bk-accent); font-size: 0.72rem; white-space: nowrap; }
.bk-tools { display: flex; gap: 0.5rem; align-items: center; max-width: 100%; margin-left: auto; }
.bk-form .bk-help { display: flex; gap: 0.4rem; align-items: baseline; margin: 0; color: var(--bk-muted); font-size: 0.82rem; overflow-wrap: anywhere; }
.bk-help[data-folded] > span { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.bk-link, .bk-form .bk-menu { position: relative; flex: none; max-width: 100%; min-height: 24px; color: var(--bk-accent); font-size: 0.82rem; }
.bk-link:hover { text-decoration: underline; }
.bk-form :where(input:not([type=radio], [type=checkbox]), select, textarea), .bk-words {
  display: block; width: 100%; margin: 0.25rem 0 0; padding: 0.45rem 0.65rem;
  border: 1px solid var(--bk-edge); border-radius: 7px; background: var(--bk-page);
}
.bk-form ::placeholder { color: var(--bk-muted); font-style: italic; opacity: 1; }
.bk-form textarea { resize: vertical; }
.bk-form :is(.bk-short, [type=date], [type=range]) { max-width: 14rem; }
.bk-form .bk-menu { width: auto; margin: 0; padding: 0 0.2rem; border: 0; background: var(--bk-page); cursor: pointer; field-sizing: content; }
.bk-form .bk-raw { font-family: ui-monospace, monospace; font-size: 0.82rem; }
.bk-form :is([aria-invalid=true], [data-faulty]) { border-color: var(--bk-bad); }
.bk-form :is(.bk-error, .bk-advice) { margin: 0.25rem 0 0; color: var(--bk-warn); font-size: 0.85rem; overflow-wrap: anywhere; }
.bk-form .bk-error { color: var(--bk-bad); }
.bk-form .bk-tag.bk-error { margin: 0; background: none; }
.bk-line { display: flex; flex-wrap: wrap; gap: 0.4rem; align-items: center; margin-top: 0.35rem; }
.bk-option { display: flex; gap: 0.35rem; align-items: center; min-height: 28px; margin-right: 0.8rem; overflow-wrap: anywhere; }
.bk-form .bk-icon { flex: none; font-size: 1rem; fill: none; stroke: currentColor; stroke-linecap: round; stroke-linejoin: round; stroke-width: 2; }
.bk-add { position: relative; display: inline-flex; gap: 0.3rem; align-items: center; padding: 0.3rem 0.7rem 0.3rem 0.5rem; border-radius: 7px; background: var(--bk-tint); color: var(--bk-accent); font-size: 0.88rem; }
.bk-add:hover { box-shadow: inset 0 0 0 1px var(--bk-accent); }
.bk-new { margin-bottom: 0.6rem; }
.bk-new > input { margin: 0; }
.bk-more { gap: 0.1rem 0.2rem; margin: 0 0 0.5rem -0.3rem; }
.bk-more > .bk-add { padding: 0.2rem 0.45rem 0.2rem 0.3rem; background: none; font-size: 0.82rem; }
.bk-tool { display: grid; flex: none; place-items: center; width: 28px; height: 28px; border-radius: 6px; color: var(--bk-muted); }
.bk-tool:hover { background: var(--bk-tint); color: var(--bk-accent); }
.bk-tool[aria-disabled=true] { opacity: 0.3; cursor: default; }
.bk-nested > .bk-members { margin-top: 0.4rem; padding: 0.2rem 0 0 0.9rem; border-left: 2px solid color-mix(in srgb, var(--bk-accent) 35%, var(--bk-page)); }
.bk-fold { position: relative; display: flex; gap: 0.4rem; align-items: center; min-width: 0; max-width: 100%; min-height: 28px; }
.bk-fold[aria-expanded=true] > .bk-icon { rotate: 90deg; }
.bk-summary { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.bk-summary i { color: var(--bk-muted); }
.bk-preset, .bk-others { margin-bottom: 0.4rem; color: var(--bk-muted); font-size: 0.85rem; white-space: nowrap; }
.bk-preset > .bk-summary::before { content: "· "; }
.bk-row { margin-top: 0.4rem; border: 1px solid var(--bk-line); border-radius: 8px; }
.bk-row-head { display: flex; align-items: center; padding: 0.2rem 0.3rem 0.2rem 0.5rem; border-radius: 7px; background: var(--bk-wash); }
.bk-row-head > .bk-fold { flex: 1; }
.bk-row-body { padding: 0.5rem clamp(0.5rem, 2cqw, 0.9rem) 0.3rem; }
.bk-row-body > .bk-field { margin-bottom: 0.3rem; }
.bk-words { display: flex; flex-wrap: wrap; gap: 0.25rem; padding: 0.25rem; }
.bk-words:has(> :focus-visible) { outline: 2px solid var(--bk-accent); outline-offset: 1px; }
.bk-form .bk-words input { min-width: 0; margin: 0; padding: 0.2rem 0.4rem; border: 0; background: none; }
.bk-form .bk-words > input { flex: 1 1 8rem; width: 8rem; outline: 0; }
.bk-word { display: flex; align-items: center; max-width: 100%; border-radius: 5px; background: var(--bk-tint); }
.bk-form .bk-word input { width: auto; min-width: 24px; padding-right: 0; text-overflow: ellipsis; field-sizing: content; }
.bk-word:has([aria-invalid=true]) { box-shadow: inset 0 0 0 1px var(--bk-bad); }`;
