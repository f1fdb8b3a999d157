export class FetchFailure extends Error {
  /**
   * @param kind "unreachable" when the server said nothing about the file, so that a cached copy may stand in;
   *   "absent" when it has no such file to give us
   */
  constructor(
    message: string,
    readonly kind: "unreachable" | "absent" | "refused" | "too-large",
    readonly hint?: string,
  ) {
    super(message);
  }
}
