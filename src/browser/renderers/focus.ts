/** What a field's user is most likely to want first. Buttons that only serve a field are marked `data-aside`. */
const BEST_FIRST = [":is(input, textarea, select):not([data-aside])", "button:not([data-aside])", "input, button"];

/** Puts the focus in the field of a JSON pointer, or else in the nearest one around it. */
export function focusField(form: HTMLElement, pointer: string): void {
  const fields = [...form.querySelectorAll<HTMLElement>("[data-pointer]")];
  for (let at = pointer; ; at = at.slice(0, at.lastIndexOf("/"))) {
    const field = fields.find(({ dataset }) => dataset.pointer === at || dataset.outer === at);
    // In a list, the place to go on from is its own box or button, and not an open row.
    const isOwn = (control: Element): boolean => control.closest(".bk-row") === field?.closest(".bk-row");
    const controls = BEST_FIRST.flatMap((selector) => [...(field?.querySelectorAll<HTMLElement>(selector) ?? [])]);
    const control = controls.find(isOwn) ?? controls[0];
    control?.focus({ preventScroll: true });
    const { top = 0, bottom = 0 } = control?.getBoundingClientRect() ?? {};
    if (top < innerHeight * 0.2 || bottom > innerHeight * 0.75) control?.scrollIntoView({ block: "center" });
    if (control || at === "") return;
  }
}
