import { type Diagnostic, error, warning } from "../diagnostics/diagnostic.js";
import { placeAtOffset, type TextDocument } from "../diagnostics/place.js";

/** Of one kind of flaw in one text, so many are given with their places. */
export const MAX_LISTED = 100;

/** The keys that stand twice in a text. One is only a warning where its two values are the same: nothing is lost. */
export class DuplicateKeys {
  private readonly listed: Diagnostic[] = [];
  private unlisted = 0;
  private unlistedLoseValue = false;

  constructor(private readonly source: TextDocument) {}

  add(key: string, offset: number, firstOffset: number, isSame: boolean): void {
    const { source, listed } = this;
    if (listed.length === MAX_LISTED) {
      this.unlisted++;
      this.unlistedLoseValue ||= !isSame;
      return;
    }
    const line = (placeAtOffset(source, firstOffset).line as number) + (source.firstLine ?? 1) - 1;
    const message = `duplicate key "${key}": it already stands on line ${line}`;
    listed.push((isSame ? warning : error)("duplicate-key", message, placeAtOffset(source, offset)));
  }

  get diagnostics(): Diagnostic[] {
    if (this.unlisted === 0) return this.listed;
    const message = `there are ${this.unlisted} more duplicate keys than these ${MAX_LISTED}`;
    const { file } = this.source;
    return [...this.listed, (this.unlistedLoseValue ? error : warning)("duplicate-key", message, { file })];
  }
}
