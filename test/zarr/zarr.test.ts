import { join } from "node:path";
import { expect, it } from "vitest";
import { validateRecords } from "../../src/index.js";
import { runCli } from "../support/cli.js";
import { makeRegister, readText, writeTree } from "../support/folders.js";
import { describeShared, readShared, SHARED } from "../support/shared.js";

const UUID = "0e2f5c1a-0000-4000-8000-000000000001";
const UNITS = {
  $id: "https://example.org/units/v1/schema.json",
  properties: { attributes: { required: ["units"], properties: { units: { type: "string" } } } },
  $defs: { declaration: { properties: { uuid: { const: UUID } } } },
};
const declared = { zarr_conventions: [{ schema_url: UNITS.$id }] };
const group = (attributes = {}) => ({ zarr_format: 3, node_type: "group", attributes });
const array = (shape, dimension_names, attributes = {}) => ({
  zarr_format: 3,
  node_type: "array",
  shape,
  dimension_names,
  attributes,
});

async function check(files, sources = { "units/schema.yaml": UNITS }) {
  const root = makeRegister(sources);
  const { records, invalid } = await validateRecords({
    root,
    offline: true,
    files: [writeTree(files, join(root, "s.zarr"))],
  });
  const found = records
    .flatMap(({ diagnostics }) => diagnostics)
    .map((it) => `${it.severity} ${it.code} ${it.file}${it.pointer ?? ""}`);
  return { records, invalid, found };
}

it("checks each node against what it declares, in both versions, and reads no chunk", async () => {
  const { records, found } = await check({
    "zarr.json": group(),
    "a/zarr.json": array([2], ["x"], { ...declared, units: "m" }),
    "a/c/zarr.json": "a chunk",
    "b/.zarray": { zarr_format: 2, shape: [2] },
    "b/.zattrs": `{"fill": NaN,\n"zarr_conventions": [{"uuid": "${UUID}"}],\n"units": 1}`,
  });
  expect(records).toMatchObject([
    { file: "s.zarr/a/zarr.json", profile: "units", valid: true },
    { file: "s.zarr/b/.zattrs", valid: false, diagnostics: [{ line: 1 }, { line: 3 }] },
  ]);
  expect(found).toEqual([
    "warning syntax s.zarr/b/.zattrs",
    "error schema-violation s.zarr/b/.zattrs/attributes/units",
  ]);
});

it("checks pyramid levels, grid mappings and dimensions", async () => {
  const { found } = await check({
    "zarr.json": group({
      ...declared,
      units: "m",
      multiscales: { layout: [{ asset: "0" }, { asset: "1", derived_from: "0" }] },
    }),
    "crs/zarr.json": array([], []),
    "0/zarr.json": group({ multiscales: { tile_matrix_set: { tileMatrices: [{ id: "9" }] } } }),
    "0/x/zarr.json": array([4], ["x"], { grid_mapping: "crs: x" }),
    "0/long/zarr.json": array([5], ["x"], { grid_mapping: "spatial_ref" }),
    "0/wide/zarr.json": array([4, 4], ["x"]),
  });
  expect(found).toEqual(
    [
      "zarr.json/attributes/multiscales/layout/1/asset",
      "0/zarr.json/attributes/multiscales/tile_matrix_set/tileMatrices/0/id",
      "0/long/zarr.json/attributes/grid_mapping",
      "0/long/zarr.json/dimension_names/0",
      "0/wide/zarr.json/dimension_names",
    ].map((place) => `error zarr-link s.zarr/${place}`),
  );
});

it.each([
  ["declares nothing", { "zarr.json": group() }, "error not-checked s.zarr"],
  ["has no metadata", { "0.0": "" }, "error not-checked s.zarr"],
  [
    "declares what no block describes",
    { "zarr.json": group({ zarr_conventions: [{ uuid: "x" }] }) },
    "error zarr-convention s.zarr/zarr.json/attributes/zarr_conventions/0",
  ],
  ["has broken metadata", { "zarr.json": "{" }, "error syntax s.zarr/zarr.json"],
])("a store that %s does not pass", async (_name, files, fault) => {
  const { invalid, found } = await check(files);
  expect([invalid > 0, found[0]]).toEqual([true, fault]);
});

describeShared("GeoZarr's conventions", () => {
  const zarr = join(SHARED, "standards/zarr");
  const sources = () =>
    Object.fromEntries(
      ["spatial", "multiscales", "geo-proj"].flatMap((name) => [
        [`${name}/bblock.json`, {}],
        [`${name}/schema.json`, readText(zarr, "schemas", `${name}.json`)],
      ]),
    );
  const storeOf = (name) => {
    const node = readShared("standards/zarr/nodes", `${name}.json`);
    const levels = node.attributes.multiscales?.layout ?? [];
    return { "zarr.json": node, ...Object.fromEntries(levels.map(({ asset }) => [`${asset}/zarr.json`, group()])) };
  };

  it.each([
    ["power-of-2-pyramid", "multiscales", []],
    ["sentinel-2-multiresolution", "multiscales, geo-proj, spatial", [2]],
    ["spatial-proj", "geo-proj, spatial", [0]],
  ])("%s is valid, and another version of a convention is pointed out", async (name, profile, others) => {
    const { records, found } = await check(storeOf(name), sources());
    expect(records).toMatchObject([{ profile, valid: true }]);
    expect(found).toEqual(
      others.map((index) => `warning zarr-convention s.zarr/zarr.json/attributes/zarr_conventions/${index}`),
    );
  });

  it("a node whose data reaches a schema that is not at hand is not checked", async () => {
    const store = storeOf("spatial-proj");
    Object.assign(store["zarr.json"].attributes, { "proj:code": undefined, "proj:projjson": {} });
    expect((await check(store, sources())).found).toContain("error not-checked s.zarr/zarr.json");
  });

  it("a version 2 store without conventions has dimensions that fit, and is not checked", async () => {
    const { code, stdout } = await runCli(["validate", join(zarr, "analysed_sst.zarr"), "--json", "--offline"], {
      cwd: makeRegister(sources()),
    });
    expect([code, JSON.parse(stdout).diagnostics]).toMatchObject([
      1,
      [{ code: "not-checked", message: expect.stringContaining("8 nodes") }],
    ]);
  });
});
