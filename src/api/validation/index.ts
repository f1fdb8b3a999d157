export { type ExampleResult, type ExamplesOptions, type ExamplesResult, validateExamples } from "./examples.js";
export { type ReportOptions, type ReportResult, writeReport } from "./report.js";
export { type RecordResult, type ValidateOptions, type ValidateResult, validateRecords } from "./validate.js";
