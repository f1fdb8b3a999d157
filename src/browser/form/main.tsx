import type { JsonFormsCore } from "@jsonforms/core";
import { JsonFormsStateProvider } from "@jsonforms/react";
import { createTheme, type Theme, ThemeProvider, useMediaQuery } from "@mui/material";
import { type ReactNode, useMemo } from "react";
import { createRoot } from "react-dom/client";
import type { FormConfig } from "../../emit/site/pages/form-config.js";
import type { JsonObject } from "../../json/value.js";
import { renderers } from "../renderers/elements.js";
import { FormSchema } from "../renderers/form-schema.js";
import { DraftStore } from "./draft-store.js";
import { Editor } from "./editor.js";
import { causeOf, fetchText, readDocument } from "./record.js";
import { newDraft, openingOf } from "./sources.js";

/** With the page's own colours and type. */
function themeFor(isDark: boolean): Theme {
  const style = getComputedStyle(document.body);
  const colour = (name: string): string => style.getPropertyValue(name).trim();
  return createTheme({
    palette: {
      mode: isDark ? "dark" : "light",
      primary: { main: colour("--accent") },
      error: { main: colour("--bad") },
      success: { main: colour("--good") },
      warning: { main: colour("--warn"), light: colour("--warn"), dark: colour("--warn") },
      text: { primary: colour("--text"), secondary: colour("--muted") },
      divider: colour("--line"),
      background: { paper: colour("--page") },
    },
    typography: { fontFamily: style.fontFamily },
  });
}

function Themed({ children }: { children: ReactNode }): ReactNode {
  const isDark = useMediaQuery("(prefers-color-scheme: dark)", { noSsr: true });
  return <ThemeProvider theme={useMemo(() => themeFor(isDark), [isDark])}>{children}</ThemeProvider>;
}

async function start(container: HTMLElement): Promise<void> {
  const config: FormConfig = JSON.parse(document.getElementById("form-config")?.textContent ?? "");
  const onUncaughtError = (thrown: unknown): void => {
    container.textContent = `The form cannot be shown: ${causeOf(thrown)}`;
  };
  try {
    const [schema, uischema, start] = await Promise.all([
      fetchText(config.schema).then((text) => readDocument(text).value as JsonObject),
      fetchText(config.uischema).then(JSON.parse),
      fetchText(config.data),
    ]);
    const [form, store] = [new FormSchema(schema), new DraftStore()];
    const blank = newDraft(form, config, start);
    const opening = openingOf(config, store, blank);
    // The verdict is the worker's, so Ajv need not compile the form's schema.
    const core = { schema, uischema, data: opening.draft.data, validationMode: "NoValidation" } as JsonFormsCore;
    createRoot(container, { onUncaughtError }).render(
      <Themed>
        <JsonFormsStateProvider initState={{ core, renderers }}>
          <Editor {...{ config, form, store, blank, opening }} />
        </JsonFormsStateProvider>
      </Themed>,
    );
  } catch (thrown) {
    onUncaughtError(thrown);
  }
}

void start(document.getElementById("form") as HTMLElement);
