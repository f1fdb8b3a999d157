export { type WriteRegisterOptions, type WriteRegisterResult, writeRegister } from "./write-register.js";
