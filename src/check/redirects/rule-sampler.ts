import type { Block } from "../../register/block.js";
import { toBytes } from "./bytes.js";
import { madeUpSample, placerFor, type Sample, type Slot, slotsOf } from "./fill-templates.js";
import type { Rule } from "./htaccess.js";
import type { Template } from "./pattern-templates.js";
import { runTest } from "./predict.js";
import { pipelineFolderOf } from "./published.js";
import { type Scene, type Target, targetOf } from "./scene.js";
import type { Client } from "./variables.js";

interface Filled extends Sample {
  /** What went into the holes. */
  name: string;
  target?: Target;
}

const FILES_SHOWN = 3;

/** Chooses what to put into the holes of one rule's pattern, by where the rule then leads. */
export class RuleSampler {
  private readonly alone: Scene;

  constructor(
    private readonly scene: Scene,
    private readonly rule: Rule,
  ) {
    this.alone = { ...scene, htaccess: { ...scene.htaccess, isEngineOn: true, rules: [rule] } };
  }

  // A path under the folder never starts with a slash, and Apache merges two in a row.
  private readonly matches = (path: string): boolean => !/(^|\/)\//.test(path) && runTest(this.rule, path) !== null;

  samples(template: Template): Sample[] {
    const passesPathOn = /[$%]\d|%\{request_uri\}/i.test(this.rule.substitution);
    const real = passesPathOn ? this.realSamples(template) : [];
    return real.length > 0 ? real : [madeUpSample(template)].filter(({ path }) => this.matches(path));
  }

  private fillWith(names: string[], slot: Slot): Filled[] {
    const place = placerFor(slot, this.matches);
    let client: Client | undefined;
    return names.flatMap((name) => {
      const sample = place(toBytes(name));
      if (!sample) return [];
      client ??= this.scene.clients.find((it) => targetOf(this.alone, sample, it));
      return { ...sample, name, target: client && targetOf(this.alone, sample, client) };
    });
  }

  private ownPathOf({ target }: Filled): string | undefined {
    return target && this.scene.published?.pathOf(target.url);
  }

  private exists(filled: Filled): boolean {
    const path = this.ownPathOf(filled);
    return path !== undefined && !this.scene.published?.missing(path);
  }

  /** Whether a block's path comes out, on another site, in a place where that block could not be. */
  private isOfAnotherRegister(filled: Filled): boolean {
    const [, rest] = /\/(?:_sources|bblock|annotated|generateddocs)\/(.*)/.exec(filled.target?.url ?? "") ?? [];
    if (rest === undefined || this.ownPathOf(filled) !== undefined) return false;
    const block = this.scene.blocks.find(({ path }) => path === filled.name) as Block;
    const places = [block.path, block.identifier, pipelineFolderOf(block)];
    return !places.some((place) => rest.replace(/^(markdown|json-full)\//, "").startsWith(encodeURI(place)));
  }

  private realSamples(template: Template): Sample[] {
    const { blocks, conformancePaths, published } = this.scene;
    const slots = slotsOf(template);
    const leadsToItsBlock = ({ name, target }: Filled): boolean =>
      blocks.some(
        (block) =>
          block.name === name && block.path !== name && `${target?.url}/`.includes(`/${encodeURI(block.path)}/`),
      );
    const guesses: Filled[][] = [];
    for (const slot of slots) {
      const fillWith = (names: string[]): Filled[] => this.fillWith(names, slot);
      const byPath = fillWith(blocks.map(({ path }) => path));
      const byIdentifier = fillWith(blocks.map(({ identifier }) => identifier));
      const byUri = fillWith(conformancePaths);
      // A bare name says nothing of its folder, so it counts only where the rule supplies the right one.
      const byName = fillWith(blocks.map(({ name }) => name)).filter(
        (filled) => leadsToItsBlock(filled) || (filled.target?.isWhole && this.exists(filled)),
      );
      const families = [byPath, byIdentifier, fillWith(blocks.map(pipelineFolderOf)), byUri, byName];
      const meant = families.find((family) => family.some((filled) => this.exists(filled)));
      if (meant) return meant;
      const toPages = byIdentifier.filter(({ name, target }) => target?.url.includes(`/bblock/${encodeURI(name)}`));
      guesses.push(
        byName,
        byPath.filter((filled) => !this.isOfAnotherRegister(filled)),
        toPages,
        slot.overlaps ? byUri : [],
      );
    }

    const [guess = []] = guesses.filter((family) => family.length > 0);
    const path = guess[0] && this.ownPathOf(guess[0]);
    const widest = slots.find(({ overlaps }) => !overlaps);
    // Nothing here can tell what another site holds.
    if (path === undefined || !published || !widest) return guess;
    const tails = published.files().flatMap((file) => file.split("/").map((_, at, all) => all.slice(at).join("/")));
    const files = this.fillWith([...new Set(tails)], widest).filter((filled) => this.exists(filled));
    if (files.length > 0) return files.slice(0, FILES_SHOWN);
    return published.isAboutBlocks(path) ? guess : [];
  }
}
