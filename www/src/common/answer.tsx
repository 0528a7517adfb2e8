/** A short answer that floats below a control, as a longer label would move its neighbours. */
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

interface WithAnswerProps {
  answer: string | undefined;
  children: ComponentChildren;
}

/** In pixels. */
const MARGIN = 24;

export function WithAnswer({ answer, children }: WithAnswerProps) {
  const bubble = useRef<HTMLSpanElement>(null);
  // It ends where its control does, unless it would then start outside the window.
  useLayoutEffect(() => {
    if (!bubble.current || !answer) return;
    const { style } = bubble.current;
    style.translate = "";
    style.translate = `${Math.max(0, MARGIN - bubble.current.getBoundingClientRect().left)}px`;
  }, [answer]);
  return (
    <span class="with-answer">
      {children}
      <span ref={bubble} class="answer" aria-live="polite">
        {answer}
      </span>
    </span>
  );
}
