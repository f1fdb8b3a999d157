// Handlers that keep a slip of the hand from changing the record.
import type { KeyboardEvent, MouseEvent } from "react";

const MOVES = /^(Arrow\w+|Home|End|Page\w+|\S)$/u;

/** For a `select`. A browser takes an arrow key or a letter on a closed one as a choice. Here they open it. */
export function openOnKey(event: KeyboardEvent<HTMLSelectElement>): void {
  if (event.ctrlKey || event.metaKey || event.altKey || !MOVES.test(event.key)) return;
  event.preventDefault();
  event.currentTarget.showPicker?.();
}

const isOnButton = ({ target }: MouseEvent | KeyboardEvent): boolean => !!(target as Element).closest("button");

/**
 * For an element around buttons. The second click of a double click, and a held Enter, would press whichever button has
 * taken the place of the first: the next row's ×, say.
 */
export const SINGLE_PRESSES = {
  onClickCapture(event: MouseEvent): void {
    if (event.detail > 1 && isOnButton(event)) event.stopPropagation();
  },
  onKeyDownCapture(event: KeyboardEvent): void {
    if (event.repeat && event.key === "Enter" && isOnButton(event)) event.preventDefault();
  },
};
