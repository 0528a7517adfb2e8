import type { ComponentChildren } from "preact";
import { baseName } from "../../../src/common/files.js";
import type { Entry } from "../listing.js";

interface HeadingProps {
  entry: Entry;
  /** The words around the property's name. */
  before: string;
  after: string;
  children?: ComponentChildren;
}

/** The head of a property's evidence, with its statement as it is written. */
export function Heading({ entry: { statement }, before, after, children }: HeadingProps) {
  const { name, source, text } = statement;
  return (
    <>
      <header>
        <h2>
          {before} <code>{name ?? `${baseName(source.file)}:${source.line}`}</code> {after}
        </h2>
        {children}
      </header>
      <p class="statement">
        <code>{text}</code>
      </p>
    </>
  );
}
