export { checkClasses } from "./check-classes.js";
export { Classes } from "./classes.js";
export { readTarget } from "./target.js";
