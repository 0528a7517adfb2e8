/** The words of the trade. Each is explained where a lesson first uses it. */

interface Word {
  term: string;
  pattern: RegExp;
  meaning: string;
}

const word = (term: string, pattern: string, meaning: string): Word => ({
  term,
  pattern: new RegExp(`\\b(?:${pattern})\\b`, "i"),
  meaning,
});

const WORDS = [
  word(
    "latch",
    "latch(?:es)?",
    "A flip-flop: it holds one bit, and takes a new value at each tick of the clock.",
  ),
  word(
    "state",
    "states?",
    "One value for each latch. A step is one tick, from a state to the next.",
  ),
  word("reachable", "reachable", "Some run from reset, with some inputs, gets to this state."),
  word(
    "property",
    "property",
    "What should always be true, called P. A state that breaks it is bad.",
  ),
  word(
    "frame",
    "frames?",
    "Fᵢ is a set of states that holds all that can be reached within i steps, and usually more. IC3 keeps shrinking it.",
  ),
  word("frontier", "frontier", "The frame that IC3 is working on. Its number is k."),
  word(
    "inductive",
    "inductive",
    "A claim is inductive if it is true at reset, and no step leads from a state where it is true to one where it is false.",
  ),
  word(
    "relative to",
    "relative to",
    "Only the steps that start inside that frame are counted. That asks less, so it is easier to show.",
  ),
  word(
    "generalize",
    "generali[sz]\\w+",
    "Drop latches from a clause for as long as it stays inductive relative to the frame. The shorter clause cuts away many states at once.",
  ),
  word(
    "clause",
    "clauses?",
    "An OR of latches and negated latches, such as ¬a ∨ b. It cuts away the states in which all its parts are false.",
  ),
  word("level", "level", "The number of the frame at which work on a state goes on."),
  word(
    "cube",
    "cubes?",
    "An AND of only some latches. It stands for all the states that agree with it.",
  ),
  word(
    "propagate",
    "propagat\\w+",
    "Copy a clause into the next frame, once no step from its own frame can break it.",
  ),
  word(
    "invariant",
    "invariant",
    "A claim that is true in every reachable state. An inductive one is its own proof.",
  ),
  word(
    "counterexample",
    "counterexample",
    "A run from reset to a bad state: the evidence that P is false.",
  ),
  word("vacuous", "vacuous(?:ly)?", "True only because the constraints leave no run to check."),
];

/** The words that the last sentence is the first to use. */
export function newWords(sentences: readonly string[]): Word[] {
  return WORDS.filter(
    ({ pattern }) => sentences.findIndex((text) => pattern.test(text)) === sentences.length - 1,
  );
}

/** A sentence, with its new words marked and every word's meaning a hover away. */
export function Sentence({ text, fresh }: { text: string; fresh: readonly Word[] }) {
  const anyWord = new RegExp(`(${WORDS.map(({ pattern }) => pattern.source).join("|")})`, "i");
  const unmarked = new Set(fresh);
  return (
    <>
      {text.split(anyWord).map((part, index) => {
        const found = index % 2 === 1 && WORDS.find(({ pattern }) => pattern.test(part));
        if (!found) return part;
        const Tag = unmarked.delete(found) ? "dfn" : "span";
        return (
          <Tag key={index} title={found.meaning}>
            {part}
          </Tag>
        );
      })}
    </>
  );
}

export function Meanings({ words, label }: { words: readonly Word[]; label: string }) {
  if (words.length === 0) return null;
  return (
    <section aria-label={label}>
      <dl class="meanings">
        {words.map(({ term, meaning }) => (
          <div key={term}>
            <dt>{term}</dt>
            <dd>{meaning}</dd>
          </div>
        ))}
      </dl>
    </section>
  );
}

export function Glossary() {
  return (
    <details class="card glossary">
      <summary>All the words</summary>
      <Meanings words={WORDS} label="All the words" />
    </details>
  );
}
