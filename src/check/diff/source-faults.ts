import { groupedBy } from "../../cache.js";
import { type Diagnostic, distinct, isError } from "../../diagnostics/diagnostic.js";
import { describePlace } from "../../diagnostics/place.js";
import { contextOf } from "../../register/context.js";
import { type Entry, lineOn, type Side, withAddresses } from "./side.js";

type Fault = Diagnostic & { file: string };

/** A fault keeps its key when its line moves, or its block. */
const keyOf = ({ code, message }: Fault): string => `${code} ${message.replace(/(\.\.\/)+|_sources\/\S*|:\d+/g, "")}`;

/** What is wrong with the sources of one block, on both sides. */
export class SourceFaults {
  private readonly found: [Fault[], Fault[]] = [[], []];

  constructor(private readonly sides: [Side, Side]) {}

  /** Gives the first error, in words. */
  add(index: 0 | 1, diagnostics: readonly Diagnostic[]): string | undefined {
    const side = this.sides[index];
    const faults = diagnostics
      .filter(({ severity }) => severity !== "info")
      .map(({ file = "", line, message, ...rest }) => ({
        ...rest,
        ...lineOn(side, { file, line }),
        message: withAddresses(side, message),
      }));
    this.found[index].push(...faults);
    const fault = faults.find(isError);
    return fault && `${describePlace(fault)} on the ${index ? "new" : "old"} side: ${fault.message}`;
  }

  /** Adds those of a schema, a `bblock.json` and a context. Gives why the schema cannot be compared, if so. */
  async addEntry(index: 0 | 1, entry: Entry): Promise<string | undefined> {
    const stuck = this.add(index, (await entry.link()).diagnostics);
    if (entry.block && !stuck) this.add(index, (await contextOf(this.sides[index].register, entry.block)).diagnostics);
    return stuck;
  }

  /** Those that the change has brought. */
  get brought(): Fault[] {
    const known = groupedBy(distinct(this.found[0]) as Fault[], keyOf);
    return (distinct(this.found[1]) as Fault[]).filter((it) => !known.get(keyOf(it))?.shift());
  }

  /** Every error, and the warnings that the change has brought. None is an error of the comparison itself. */
  get diagnostics(): Diagnostic[] {
    // A published register has the generated form of its sources, which has other slips.
    const slips = this.sides.some(({ published }) => published) ? [] : this.brought;
    return this.found.flatMap((faults, index) =>
      faults
        .filter((it) => isError(it) || slips.includes(it))
        .map(
          (it): Diagnostic => ({
            ...it,
            severity: "warning",
            message: `on the ${index ? "new" : "old"} side: ${it.message}`,
          }),
        ),
    );
  }
}
