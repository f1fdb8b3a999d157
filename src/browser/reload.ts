// `bblocks serve` puts this into its pages.
import { keepView, restoreView } from "./keep-view.js";

const { version, events = "" } = document.currentScript?.dataset ?? {};
let source: EventSource | undefined;

/** A browser keeps only six connections to a host, so a tab listens only while it is in view. */
function listenWhileVisible(): void {
  source?.close();
  if (document.hidden) return;
  source = new EventSource(events);
  source.onmessage = ({ data }) => {
    if (data === version) return;
    keepView();
    location.reload();
  };
}

restoreView();
document.addEventListener("visibilitychange", listenWhileVisible);
listenWhileVisible();
