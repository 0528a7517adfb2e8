import type { ComponentChildren } from "preact";
import type { Entry } from "../listing.js";
import { placeOf } from "../words.js";

interface HeadingProps {
  entry: Entry;
  /** The words around the property's name. */
  before: string;
  after: string;
  children?: ComponentChildren;
}

/** The head of a property's evidence, with its statement as it is written. */
export function Heading({ entry: { statement }, before, after, children }: HeadingProps) {
  const { name, text } = statement;
  return (
    <>
      <header>
        <h2>
          {before} <code>{name ?? placeOf(statement)}</code> {after}
        </h2>
        {children}
      </header>
      <p class="statement">
        <code>{text}</code>
      </p>
    </>
  );
}
