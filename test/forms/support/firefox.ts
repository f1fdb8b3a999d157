import { launch } from "puppeteer-core";
import { FIREFOX } from "../../support/programs.js";

/** A stock Firefox, over WebDriver BiDi: Playwright drives only a build of its own. It saves downloads in the folder. */
export function launchFirefox(downloads) {
  const extraPrefsFirefox = {
    "browser.download.dir": downloads,
    "browser.download.folderList": 2,
    "browser.download.alwaysOpenPanel": false,
    // It then reaches loopback only.
    "network.dns.forceResolve": "127.0.0.1",
    "network.proxy.type": 0,
  };
  const defaultViewport = { width: 1440, height: 900 };
  return launch({ browser: "firefox", executablePath: FIREFOX, extraPrefsFirefox, defaultViewport, timeout: 120_000 });
}
