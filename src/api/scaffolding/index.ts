export type { Redirect } from "../../check/redirects/redirect-list.js";
export { checkRedirects, type RedirectsOptions, type RedirectsResult } from "./check-redirects.js";
export { type InitOptions, type InitResult, initRegister } from "./init-register.js";
export { type NewBlockOptions, type NewBlockResult, newBlock } from "./new-block.js";
