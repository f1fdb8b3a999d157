import { GlobalStyles, type Theme } from "@mui/material";
import { memo } from "react";
import { FIELD_RULES, FRAME_RULES } from "./style-rules.js";

function rulesFor({ palette, typography }: Theme): string {
  return `.bk-form {
    --bk-accent: ${palette.primary.main};
    --bk-bad: ${palette.error.main};
    --bk-good: ${palette.success.main};
    --bk-warn: ${palette.mode === "dark" ? palette.warning.light : palette.warning.dark};
    --bk-page: ${palette.background.paper};
    --bk-text: ${palette.text.primary};
    --bk-muted: ${palette.text.secondary};
    --bk-line: ${palette.divider};
    font-family: ${typography.fontFamily};
  }
  ${FRAME_RULES}${FIELD_RULES}`;
}

/** The form's look, in the colours and type of the MUI theme around it. */
export const Styles = memo(() => <GlobalStyles styles={rulesFor} />);
