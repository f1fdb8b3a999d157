export type { Redirect } from "../../check/redirects/redirect-list.js";
export { checkRedirects, type RedirectsOptions, type RedirectsResult } from "./check-redirects.js";
