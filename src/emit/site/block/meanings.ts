import type { Json } from "../../../json/value.js";
import type { Option, Property } from "../../../model/describe/description.js";
import { ActiveContext, ContextFault } from "../../../rdf/jsonld/active-context.js";
import type { Block } from "../../../register/block.js";
import { contextOf } from "../../../register/context.js";
import { examplesOf } from "../../../register/examples/index.js";
import type { Register } from "../../../register/register.js";
import { readShapes, shapesOf } from "../../../register/shapes.js";
import type { ShapeRule } from "./shape-rules.js";

type OwnedRule = ShapeRule & { owner?: Block };

/** The assembled context names no other file. One that JSON-LD refuses is the examples' to report. */
function applied(outer: ActiveContext, local: Json | undefined, use: "property" | "type"): ActiveContext {
  try {
    return local === undefined ? outer : outer.derive(local, local, use, () => []);
  } catch (thrown) {
    if (thrown instanceof ContextFault) return outer;
    throw thrown;
  }
}

/** What the names at one place of a block's property tree mean in RDF, and which shapes concern them. */
export class Meanings {
  private constructor(
    private readonly register: Register,
    private readonly rules: readonly OwnedRule[],
    private readonly context: ActiveContext,
    /** The IRI of the property that leads here. */
    private readonly under?: string,
    /** The classes that the object here has to have. */
    private readonly classes: readonly string[] = [],
  ) {}

  static async of(register: Register, block: Block): Promise<Meanings> {
    const rules: OwnedRule[] = [];
    for (const file of (await shapesOf(register, block)).shapes) {
      const { turtle } = await readShapes(register, file);
      const { shapeRulesOf } = await import("./shape-rules.js");
      for (const rule of turtle ? shapeRulesOf(turtle) : []) rules.push({ ...rule, owner: file.owner.block });
    }
    const locals = [examplesOf(register, block).prefixes, (await contextOf(register, block)).context];
    const context = locals.reduce(
      (outer: ActiveContext, it) => applied(outer, it, "property"),
      new ActiveContext(undefined),
    );
    return new Meanings(register, rules, context);
  }

  /** Undefined for a keyword, and where no context gives one. */
  iriOf(name: string): string | undefined {
    const iri = this.context.expandName(name) ?? undefined;
    // An unknown prefix leaves a name as it is, which JSON-LD takes for an IRI and no reader would.
    return iri?.startsWith("@") || (iri === name && !name.includes("//")) ? undefined : iri;
  }

  /** Inside one kind of object. */
  inside(option: Option): Meanings {
    const types = option.classes.flat();
    const context = types.reduce((it, type) => applied(it, this.context.term(type)?.scoped, "type"), this.context);
    return new Meanings(
      this.register,
      this.rules,
      context,
      this.under,
      types.flatMap((it) => this.iriOf(it) ?? []),
    );
  }

  /** In the value of a property. A keyword such as `@list` only wraps the value of the one above it. */
  below(name: string): Meanings {
    const { context } = this;
    const inner = applied(context.previous ?? context, context.term(name)?.scoped, "property");
    return new Meanings(this.register, this.rules, inner, context.keywordOf(name) ? this.under : this.iriOf(name));
  }

  /** Where a rule's targets and the object's classes cannot be compared, it goes with the block that brings both. */
  rulesOf({ name, origins }: Property): ShapeRule[] {
    const iri = this.iriOf(name);
    const concerns = ({ iris, classes, under, owner }: OwnedRule): boolean => {
      if (iri === undefined || !iris.includes(iri)) return false;
      if (under) return under.includes(this.under ?? "");
      if (classes.length > 0 && this.classes.length > 0) return classes.some((it) => this.classes.includes(it));
      const isTop = this.under === undefined;
      const declarers = origins.map(({ origin }) => this.register.blockOf(origin.document));
      return declarers.includes(owner)
        ? isTop || classes.length > 0 || this.classes.length > 0
        : isTop && (classes.length > 0 || !!owner?.isProfile);
    };
    return [...new Map(this.rules.filter(concerns).map((it) => [`${it.level} ${it.words}`, it])).values()];
  }
}
