import { Component, type ReactNode } from "react";

/** Keeps the page and its buttons alive when a record has a value that the form's controls cannot draw. */
export class Guard extends Component<{ children: ReactNode }, { failure?: string }> {
  override state: { failure?: string } = {};

  static getDerivedStateFromError(thrown: unknown): { failure: string } {
    return { failure: String(thrown) };
  }

  override render(): ReactNode {
    if (this.state.failure === undefined) return this.props.children;
    return (
      <p className="alert" role="alert">
        The form cannot show this record ({this.state.failure}). You can still download it, or load another.
      </p>
    );
  }
}
