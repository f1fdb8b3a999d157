import { posix } from "node:path";
import { type Diagnostic, error } from "../../diagnostics/diagnostic.js";
import { count } from "../../diagnostics/format.js";
import { didYouMean, nearest } from "../../diagnostics/suggest.js";
import { valueAt } from "../../json/pointer.js";
import type { Json } from "../../json/value.js";
import type { ZarrNode } from "../../records/read-zarr-store.js";

/** The lists that name a pyramid's levels: the multiscales convention's, and two older forms that declare none. */
const LEVELS = [
  ["/attributes/multiscales/layout", "asset"],
  ["/attributes/multiscales/layout", "derived_from"],
  ["/attributes/multiscales/tile_matrix_set/tileMatrices", "id"],
  ["/attributes/multiscales/0/datasets", "path"],
];

/** Checks what a node says of other nodes, and that its dimensions fit its shape and its coordinates. */
export class Links {
  private readonly paths = new Set<string>();
  private readonly shapes: Map<string, Json | undefined>;

  constructor(nodes: ZarrNode[]) {
    this.shapes = new Map(nodes.map(({ path, document }) => [path, document?.value.shape]));
    // A group may have no metadata of its own.
    for (const { path } of nodes)
      for (let it = path || "."; !this.paths.has(it); it = posix.dirname(it)) this.paths.add(it);
  }

  of({ path, document }: ZarrNode): Diagnostic[] {
    if (!document) return [];
    const found: Diagnostic[] = [];
    const listAt = (pointer: string): Json[] | undefined => {
      const value = valueAt(document.value, pointer);
      return Array.isArray(value) ? value : undefined;
    };
    const fault = (pointer: string, message: string, hint?: string): void =>
      void found.push(error("zarr-link", message, { ...document.place(pointer, "value"), pointer, hint }));
    const follow = (pointer: string, what: string, name: string, groups: string[]): void => {
      const targets = groups.map((group) => posix.join(name.startsWith("/") ? "." : group, name).replace(/\/$/, ""));
      // What lies above the folder that was given is not known.
      if (targets.some((it) => this.paths.has(it) || it.startsWith(".."))) return;
      const near = nearest(targets[0] as string, this.paths);
      fault(
        pointer,
        `the ${what} "${name}" does not exist in the store`,
        didYouMean(near && posix.relative(groups[0] as string, near)),
      );
    };

    for (const [list = "", key] of LEVELS) {
      for (const index of listAt(list)?.keys() ?? []) {
        const name = valueAt(document.value, `${list}/${index}/${key}`);
        if (typeof name === "string") follow(`${list}/${index}/${key}`, "pyramid level", name, [path || "."]);
      }
    }

    const isArray = document.value.node_type === "array";
    const group = isArray ? posix.dirname(path || "../array") : path || ".";
    const mapping = valueAt(document.value, "/attributes/grid_mapping");
    if (typeof mapping === "string") {
      // CF looks for a name in the groups above too, and has the long form "crs: x y other: lat lon".
      const above = group.split("/").map((_, index, parts) => parts.slice(0, parts.length - index).join("/"));
      const names = mapping.includes(":") ? (mapping.match(/\S+(?=:)/g) ?? []) : [mapping.trim()];
      for (const name of names) follow("/attributes/grid_mapping", "grid mapping", name, [...above, "."]);
    }

    const pointer = listAt("/dimension_names") ? "/dimension_names" : "/attributes/_ARRAY_DIMENSIONS";
    const [names, shape] = [listAt(pointer), listAt("/shape")];
    if (!isArray || !names) return found;
    for (const [index, name] of listAt("/attributes/spatial:dimensions")?.entries() ?? []) {
      if (!names.includes(name))
        fault(`/attributes/spatial:dimensions/${index}`, `"${name}" is no dimension of this array`);
    }
    if (shape && names.length !== shape.length) {
      fault(
        pointer,
        `${count(names.length, "dimension is", "dimensions are")} named, and the shape has ${shape.length}`,
      );
      return found;
    }
    for (const [index, name] of names.entries()) {
      // Only a coordinate array fixes a length: the levels of a pyramid may share a group and their dimensions' names.
      const [length, coordinates] = [shape?.[index], this.shapes.get(posix.join(group, String(name)))];
      if (length === undefined || !Array.isArray(coordinates) || coordinates.length !== 1 || coordinates[0] === length)
        continue;
      fault(
        `${pointer}/${index}`,
        `the dimension "${name}" has length ${length}, and its coordinates have ${coordinates[0]}`,
      );
    }
    return found;
  }
}
