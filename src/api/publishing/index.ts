export { type ServeOptions, type SiteServer, serve } from "./serve.js";
export { type WriteRegisterOptions, type WriteRegisterResult, writeRegister } from "./write-register.js";
export { type WriteSiteOptions, type WriteSiteResult, writeSite } from "./write-site.js";
