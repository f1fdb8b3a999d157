import { download } from "../download.js";
import { all, element } from "./dom.js";
import { highlight } from "./highlight.js";

/** Lays out JSON that is published on one line. It works on the text, so every digit stays. */
function indented(json: string): string {
  let depth = 0;
  const lineBreak = (): string => `\n${"  ".repeat(depth)}`;
  return json.replace(/"(?:[^"\\]|\\.)*"|\{\}|\[\]|[{}[\],]/g, (token) => {
    if (token.length > 1) return token;
    if ("{[".includes(token)) depth++;
    if (!"}]".includes(token)) return token + lineBreak();
    depth--;
    return lineBreak() + token;
  });
}

/** A panel may hold only the start of its file. */
async function wholeText(panel: HTMLElement, code: HTMLElement): Promise<string> {
  const rest = panel.querySelector<HTMLAnchorElement>("[data-rest]");
  if (!rest) return `${code.textContent}\n`;
  const response = await fetch(rest.href);
  if (!response.ok) throw new Error(response.statusText);
  const text = await response.text();
  return code.matches(".language-json") && !text.trim().includes("\n") ? indented(text) : text;
}

async function copy(text: string): Promise<void> {
  if (navigator.clipboard) return navigator.clipboard.writeText(text);
  // Only https and localhost have the clipboard's own interface.
  const area = document.body.appendChild(element("textarea", { value: text, className: "skip" }));
  area.select();
  const copied = document.execCommand("copy");
  area.remove();
  if (!copied) throw new Error("the browser refused");
}

function enhancePanel(panel: HTMLDetailsElement, code: HTMLElement, copyButton: HTMLElement): void {
  copyButton.hidden = false;
  copyButton.setAttribute("aria-live", "polite");
  copyButton.addEventListener("click", async () => {
    copyButton.textContent = await wholeText(panel, code)
      .then(copy)
      .then(
        () => "Copied",
        () => "Could not copy",
      );
    setTimeout(() => copyButton.replaceChildren("Copy"), 2000);
  });
  if (!panel.querySelector("a[download]")) {
    const name = panel.querySelector(".tools code")?.textContent ?? "example.txt";
    const onclick = (): void => download(name, `${code.textContent}\n`);
    copyButton.after(element("button", { type: "button", textContent: "Download", onclick }));
  }
  const rest = panel.querySelector<HTMLAnchorElement>("[data-rest]");
  rest?.addEventListener("click", async (event) => {
    event.preventDefault();
    try {
      code.textContent = (await wholeText(panel, code)).trimEnd();
      const { dataset } = code.parentElement as HTMLElement;
      if (dataset.lines)
        dataset.lines = Array.from(code.textContent.split(/\r\n?|\n/), (_, index) => index + 1).join("\n");
      rest.parentElement?.remove();
      highlight(code);
      code.parentElement?.focus();
    } catch {
      // A page that is opened from disk cannot fetch.
      location.assign(rest.href);
    }
  });
  panel.addEventListener("toggle", () => highlight(code));
  if (panel.open) highlight(code);
}

export function enhanceListings(): void {
  for (const code of all(".prose pre code")) highlight(code);
  for (const panel of all<HTMLDetailsElement>("details.panel")) {
    const [[code], [copyButton]] = [all("pre code", panel), all("[data-copy]", panel)];
    if (code && copyButton) enhancePanel(panel, code, copyButton);
  }
}
