import { createTheme, type Theme, ThemeProvider, useMediaQuery } from "@mui/material";
import type {} from "@mui/x-date-pickers/themeAugmentation";
import { type ReactNode, useMemo } from "react";
import { createRoot } from "react-dom/client";
import type { FormConfig } from "../../emit/site/pages/form-config.js";
import { Editor, type EditorProps } from "./editor.js";

const HEADING = { fontSize: "1.05rem", fontWeight: 650 };

/** With the page's own colours and type. */
function themeFor(isDark: boolean): Theme {
  const style = getComputedStyle(document.body);
  const colour = (name: string): string => style.getPropertyValue(name).trim();
  return createTheme({
    palette: {
      mode: isDark ? "dark" : "light",
      primary: { main: colour("--accent") },
      secondary: { main: colour("--accent") },
      error: { main: colour("--bad") },
      background: { paper: colour("--page") },
    },
    typography: { fontFamily: style.fontFamily, button: { textTransform: "none" }, h5: HEADING, h6: HEADING },
    components: {
      MuiAppBar: { defaultProps: { color: "default", elevation: 0 } },
      MuiTabs: { defaultProps: { variant: "scrollable", scrollButtons: "auto" } },
      MuiFormControl: { defaultProps: { size: "small" } },
      MuiPickersTextField: { defaultProps: { size: "small" } },
      MuiAvatar: {
        styleOverrides: {
          root: { width: 22, height: 22, fontSize: "0.75rem", color: colour("--page"), background: colour("--muted") },
        },
      },
      MuiAccordion: { defaultProps: { variant: "outlined" } },
      MuiAccordionSummary: { styleOverrides: { root: { fontFamily: "inherit" }, content: { margin: "2px 0" } } },
      MuiCardHeader: { styleOverrides: { root: { paddingBottom: 0 } } },
      MuiCardContent: { styleOverrides: { root: { padding: "4px clamp(6px, 2vw, 16px)" } } },
      MuiCard: { defaultProps: { variant: "outlined" }, styleOverrides: { root: { marginTop: 12 } } },
    },
  });
}

function App(props: EditorProps): ReactNode {
  const isDark = useMediaQuery("(prefers-color-scheme: dark)", { noSsr: true });
  const theme = useMemo(() => themeFor(isDark), [isDark]);
  return (
    <ThemeProvider theme={theme}>
      <Editor {...props} />
    </ThemeProvider>
  );
}

async function fetchText(url: string): Promise<string> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url} gave status ${response.status}`);
  return response.text();
}

async function start(container: HTMLElement): Promise<void> {
  const config: FormConfig = JSON.parse(document.getElementById("form-config")?.textContent ?? "");
  const onUncaughtError = (thrown: unknown): void => {
    const hint = location.protocol === "file:" ? " It needs a web server, such as `bblocks serve`." : "";
    container.textContent = `The form cannot be shown (${thrown}).${hint}`;
  };
  container.textContent = "Loading the form…";
  try {
    const [schema, uischema, blank] = await Promise.all([
      fetchText(config.schema).then(JSON.parse),
      fetchText(config.uischema).then(JSON.parse),
      fetchText(config.data),
    ]);
    createRoot(container, { onUncaughtError }).render(<App {...{ config, schema, uischema, blank }} />);
  } catch (thrown) {
    onUncaughtError(thrown);
  }
}

void start(document.getElementById("form") as HTMLElement);
