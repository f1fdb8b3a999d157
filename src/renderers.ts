// The entry point `bblocks-kit/renderers`. It needs the optional peers: React, MUI and JSON Forms.
export { renderers } from "./browser/renderers/elements.js";
export type { Finding } from "./browser/renderers/finding.js";
export { type Edit, type FormHandle, type FormHost, FormHostContext } from "./browser/renderers/scope.js";
