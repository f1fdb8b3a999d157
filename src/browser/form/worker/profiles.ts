import type { PackedRules } from "../../../emit/site/form/packed-rules.js";
import { unpackSchema } from "../../../emit/site/form/packed-schema.js";
import type { PackedProfile, ProfileChecks } from "../../../emit/site/pages/form-config.js";
import type { Candidate, UriDemand } from "../../../records/declared-profiles.js";
import type { SchemaNode } from "../../../schema/node.js";
import { fetchOk, fetchText, readDocument } from "../record.js";
import { loading } from "./clock.js";
import type { Setting } from "./messages.js";
import type { Shapes } from "./shapes.js";

const unpacked = (text: string): SchemaNode => unpackSchema(readDocument(text));

/** A profile of the register. Its schema and its shapes are fetched when a record first needs them. */
export class Profile implements Candidate {
  private root?: SchemaNode;
  private packed?: PackedRules;
  private opened?: Shapes;

  constructor(
    readonly checks: ProfileChecks,
    readonly demands: UriDemand[] = [],
    readonly reach = 0,
  ) {}

  async schema(): Promise<SchemaNode> {
    this.root ??= unpacked(await loading(() => fetchText(this.checks.schema)));
    return this.root;
  }

  async rules(): Promise<PackedRules> {
    this.packed ??= (await loading(async () => (await fetchOk(this.checks.rules)).json())) as PackedRules;
    return this.packed;
  }

  async shapes(): Promise<Shapes> {
    const rules = await this.rules();
    this.opened ??= await loading(async () => (await import("./shapes.js")).Shapes.open(rules));
    return this.opened;
  }
}

export interface Profiles {
  /** The form's. */
  own: Profile;
  /** Those that a record can declare. */
  all: Profile[];
}

export async function fetchProfiles({ checks, profiles }: Setting): Promise<Profiles> {
  const packed: PackedProfile[] = await loading(async () => (await fetchOk(profiles)).json());
  const all = packed.map((it) => {
    const [schema, rules] = [new URL(it.schema, profiles).href, new URL(it.rules, profiles).href];
    const demands = it.demands.map((demand) => ({
      ...demand,
      when: demand.when.map(({ condition, holds }) => ({ condition: unpacked(condition), holds })),
    }));
    return new Profile({ ...it, schema, rules }, demands, it.reach);
  });
  return { all, own: all.find((it) => it.checks.schema === checks.schema) ?? new Profile(checks) };
}
