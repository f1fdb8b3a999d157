import { CODES, type Code } from "../../diagnostics/codes.js";
import { type Diagnostic, diagnosticsOf, error, type Severity, warning } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import { didYouMean, nearest } from "../../diagnostics/suggest.js";
import { joinPointer, valueAt } from "../../json/pointer.js";
import { previewJson } from "../../json/stringify.js";
import { entriesOf, isObject, type Json } from "../../json/value.js";
import type { Block } from "../../register/block.js";
import type { Register } from "../../register/register.js";
import type { IdleRules } from "./habits.js";
import type { AuditFinding } from "./rules.js";

type Choice = Severity | "off";
type Choices = Map<string, Choice>;

const RULES_POINTER = "/kit/rules";
const SPELLINGS = new Map<Json, Choice>([
  ["error", "error"],
  ["warning", "warning"],
  ["warn", "warning"],
  ["info", "info"],
  ["off", "off"],
  [false, "off"],
]);

/** What `kit.rules` says, in the register's config and in each `bblock.json`. */
export class Severities {
  /** What is wrong with those settings. */
  readonly faults: Diagnostic[] = [];
  private readonly general: Choices = new Map();
  private readonly byBlock = new Map<Block, Choices>();

  constructor(
    private readonly register: Register,
    private readonly idleRules: IdleRules = new Map(),
  ) {
    const { config, blocks, settings } = register;
    const scopes: { pointer: string; blocks: Block[] }[] = [];
    if (config) {
      for (const [key, value] of entriesOf(settings.rules)) {
        const pointer = joinPointer(RULES_POINTER, key);
        if (isObject(value) && !Object.hasOwn(CODES, key)) scopes.push({ pointer, blocks: this.blocksNamed(key) });
        else this.readChoice(config, pointer, key, [this.general]);
      }
      // The narrower scope is read later, and wins.
      scopes.sort((a, b) => b.blocks.length - a.blocks.length);
      for (const scope of scopes) this.readChoices(config, scope.pointer, scope.blocks);
    }
    for (const block of blocks) {
      if (block.metadataDocument) this.readChoices(block.metadataDocument, RULES_POINTER, [block]);
    }
  }

  /** The finding with the severity that it has for a block, unless its rule is off. */
  apply(found: AuditFinding, block?: Block): AuditFinding | undefined {
    const chosen = (block && this.byBlock.get(block)?.get(found.code)) ?? this.general.get(found.code);
    const severity = chosen ?? this.idleRules.get(found.code) ?? found.severity;
    return severity === "off" ? undefined : { ...found, severity };
  }

  /** A block by its `NAME`, or all those in a folder. */
  private blocksNamed(name: string): Block[] {
    const folder = `${name.replace(/\/+\**$/, "")}/`;
    const inFolder = this.register.blocks.filter(({ path }) => `${path}/`.startsWith(folder));
    try {
      return inFolder.length > 0 ? inFolder : [this.register.find(name)];
    } catch (thrown) {
      const [{ message, hint }] = diagnosticsOf(thrown) as [Diagnostic];
      const place = this.register.config?.place(joinPointer(RULES_POINTER, name));
      this.faults.push(warning("unknown-setting", `kit.rules: ${message}`, { ...place, hint }));
      return [];
    }
  }

  private readChoices(document: ParsedDocument, pointer: string, blocks: Block[]): void {
    const rules = valueAt(document.value, pointer) ?? {};
    if (!isObject(rules)) {
      this.faults.push(error("invalid-setting", "kit.rules should be a map", document.place(pointer, "value")));
      return;
    }
    for (const block of blocks) if (!this.byBlock.has(block)) this.byBlock.set(block, new Map());
    const targets = blocks.map((block) => this.byBlock.get(block) as Choices);
    for (const [code] of entriesOf(rules)) this.readChoice(document, joinPointer(pointer, code), code, targets);
  }

  private readChoice(document: ParsedDocument, pointer: string, code: string, targets: Choices[]): void {
    const value = valueAt(document.value, pointer) ?? null;
    const choice = SPELLINGS.get(value);
    if (!Object.hasOwn(CODES, code)) {
      const details = { ...document.place(pointer), hint: didYouMean(nearest(code, Object.keys(CODES) as Code[])) };
      this.faults.push(warning("unknown-setting", `kit.rules: "${code}" is no rule, and has no effect`, details));
    } else if (choice === undefined) {
      const message = `kit.rules: ${code} should be error, warning, info or off, not ${previewJson(value)}`;
      this.faults.push(error("invalid-setting", message, document.place(pointer, "value")));
    } else for (const choices of targets) choices.set(code, choice);
  }
}
