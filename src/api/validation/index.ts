export { type ExampleResult, type ExamplesOptions, type ExamplesResult, validateExamples } from "./examples.js";
export { type ReportOptions, type ReportResult, writeReport } from "./report.js";
