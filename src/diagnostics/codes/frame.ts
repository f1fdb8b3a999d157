export const FRAME_CODES = {
  "needs-framing": "A record is in another spelling than its profile's JSON, and `validate` was run without `--frame`.",
  "frame-unplaced": "A part of a graph has no place in the record that the schema describes.",
  "frame-changed": "A record cannot say exactly what its graph says, as where the schema wants a number for a decimal.",
  "other-namespace":
    "A record has schema.org's terms under `https://` where the register has `http://`, or the reverse.",
} as const;
