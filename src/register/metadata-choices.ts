// The values that OGC's bblocks-postprocess accepts in `bblock.json`.
export const STATUSES = "under-development experimental stable superseded retired invalid reserved submitted".split(
  " ",
);
export const ITEM_CLASSES =
  "schema datatype path parameter header cookie response api model requirements-class clause terms references".split(
    " ",
  );
