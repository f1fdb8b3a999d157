import { type ComponentType, createContext, type ReactNode, type Ref, useContext, useState } from "react";
import type { Json, JsonObject } from "../../json/value.js";
import type { Step } from "./field-index.js";
import type { Finding } from "./finding.js";
import type { FormSchema, Kind } from "./form-schema.js";
import { isWithin } from "./values.js";

/** What a change was, for a history of them. */
export interface Edit {
  pointer: string;
  /** Set where the change drops or moves something that was entered: "Removed Ada". */
  note?: string;
}

export interface FormHandle {
  /** Opens whatever hides a field, and puts the focus in it. */
  reveal(pointer: string): void;
  /** With `showsAll`, what the user has added since is spared until this is called. */
  spareNothing(): void;
}

/** What the page around a form may take over. */
export interface FormHost {
  /** In place of the errors of JSON Forms' Ajv. */
  findings?: readonly Finding[];
  /** They are about an earlier state of the record. */
  isChecking?: boolean;
  /** Show them at fields that the user has not touched, too. */
  showsAll?: boolean;
  /** Is told of each change before it is made. */
  onEdit?(edit: Edit, next: Json | undefined): void;
  /** Adds to a change whatever follows from it. */
  follow?(before: Json, next: Json): Json;
  handle?: Ref<FormHandle>;
}

export const FormHostContext = createContext<FormHost>({});

export interface FieldProps {
  /** What `set` knows this value by. */
  name: string;
  label: string;
  pointer: string;
  schema: Json;
  value: Json | undefined;
  /** Stays the same function, so that a keystroke draws only the fields above it again. */
  set(name: string, value: Json | undefined, edit: Edit): void;
  isRequired?: boolean;
  /** Those of its control in the UI schema. */
  options?: JsonObject;
  /** It is the inside of a row, or the record itself: it has a heading already, and always a value. */
  isRow?: boolean;
  /** For the one member of a wrapper: what it shows on the wrapper's behalf. */
  outer?: { pointer: string; help?: string; tools?: ReactNode };
}

/** What the editor of one kind of value is given. */
export interface EditorProps extends FieldProps {
  kind: Kind;
  help?: string;
  /** Stands beside the label. */
  tools?: ReactNode;
  change(value: Json | undefined, edit?: Partial<Edit>): void;
}

/** What all the fields of one form share. It does not change with a keystroke. */
export interface Scope extends Pick<FormHandle, "reveal"> {
  form: FormSchema;
  /** Fields hold fields. They get the component from here, since imports may not form a circle. */
  Field: ComponentType<FieldProps>;
  findings: readonly Finding[];
  /** Whether the time has come to show a finding at its field. */
  isDue(finding: Finding): boolean;
  /** The field that is about to get the focus. */
  wanted?: { pointer: string };
  /** Shows a field with all that leads to it, and leaves the record as it is. */
  visit(route: Step[]): void;
  /** Changes the record. */
  commit(change: (record: Json | undefined) => Json | undefined, edit: Edit): void;
  /** Whether an element's rule lets it show, for the object that holds it. */
  isShown(element: JsonObject, value: Json | undefined): boolean;
  /** The id of a list of the record's own identifiers. */
  identifiers: string;
}

export const ScopeContext = createContext<Scope | undefined>(undefined);

export const useScope = (): Scope => useContext(ScopeContext) as Scope;

/** Runs `open` while rendering, once each time that a field at or below `pointer` is wanted. */
export function useWhenWanted(pointer: string, open: (wanted: string) => void): void {
  const { wanted } = useScope();
  const [seen, setSeen] = useState<Scope["wanted"]>();
  if (!wanted || wanted === seen || !isWithin(wanted.pointer, pointer)) return;
  setSeen(wanted);
  open(wanted.pointer);
}

/** The state of something folded, which opens when a field in it is wanted. */
export function useFold(pointer: string): [isOpen: boolean, setOpen: (isOpen: boolean) => void] {
  const [isOpen, setOpen] = useState(false);
  useWhenWanted(pointer, () => setOpen(true));
  return [isOpen, setOpen];
}
