export type { Form } from "../../emit/forms/convert.js";
export { type ConvertFormOptions, convertForm } from "./convert-form.js";
export { type FormsOptions, type FormsResult, writeForms } from "./write-forms.js";
