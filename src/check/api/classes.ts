import { nearest } from "../../diagnostics/suggest.js";
import { stringsOf } from "../../json/value.js";
import type { Block } from "../../register/block.js";
import { openRegister } from "../../register/open-register.js";
import { isApi } from "../../register/openapi/definition.js";
import type { Register } from "../../register/register.js";
import { identifierIn } from "../../schema/link/uri.js";
import { packagePath } from "../../source/package-path.js";

export const SHIPPED_FOLDER = "api-classes";

/** The block that holds a class's rules. Several versions of a class may share one. */
export interface RuleBlock {
  register: Register;
  block: Block;
  uris: string[];
  isShipped: boolean;
}

/** Without the scheme, the version and the letter case, which is what servers get wrong. */
const looseForm = (uri: string): string =>
  uri
    .toLowerCase()
    .replace(/^https?:\/\/(www\.)?|\/$/g, "")
    .replace(/\/\d+(\.\d+)+\//, "/")
    .replace("/req/", "/conf/");

const versionIn = (uri: string): string | undefined => /\/(\d+(?:\.\d+)+)\//.exec(uri)?.[1];

/** The known conformance classes: the `api` blocks of the user's register, then those that the package ships. */
export class Classes {
  private readonly blocks: RuleBlock[];

  constructor(own: Register) {
    const shipped = openRegister({ root: packagePath(SHIPPED_FOLDER), offline: true });
    this.blocks = [own, shipped].flatMap((register) =>
      register.blocks.flatMap((block) => {
        const uris = stringsOf(block.metadata.conformanceClasses);
        const isShipped = register === shipped;
        if (!isShipped && !isApi(block)) return [];
        return { register, block, uris: uris.length > 0 ? uris : [`bblocks://${block.identifier}`], isShipped };
      }),
    );
  }

  find(uri: string): RuleBlock | undefined {
    return this.blocks.find(({ uris }) => uris.includes(uri));
  }

  of(block: Block): RuleBlock | undefined {
    return this.blocks.find((it) => it.block === block);
  }

  /** The known URI that an unknown one was probably meant to be. */
  nearMatch(uri: string): string | undefined {
    const known = this.blocks.flatMap(({ uris }) => uris);
    const alike = known.filter((it) => looseForm(it) === looseForm(uri));
    const base = uri.replace(/[^/]*$/, "");
    const names = known.filter((it) => it.startsWith(base)).map((it) => it.slice(base.length));
    const slip = nearest(uri.slice(base.length), names);
    return alike.find((it) => versionIn(it) === versionIn(uri)) ?? alike[0] ?? (slip && base + slip);
  }

  /** The classes that a block depends on, each in the version that is declared, or else in that of `uri`. */
  prerequisitesOf({ register, block }: RuleBlock, uri: string, declared: readonly string[]): string[] {
    return stringsOf(block.metadata.dependsOn).flatMap((name) => {
      const base = this.blocks.find((it) => it.register === register && it.block.identifier === identifierIn(name));
      const uris = (base?.uris ?? []).toSorted(
        (a, b) => +(versionIn(b) === versionIn(uri)) - +(versionIn(a) === versionIn(uri)),
      );
      return uris.find((it) => declared.includes(it)) ?? uris[0] ?? [];
    });
  }
}
