import { useLayoutEffect, useRef, useState } from "preact/hooks";

/** Follows the size and scroll position of an element, for views that draw only what is in sight. */
export function useViewport<Target extends HTMLElement>() {
  const ref = useRef<Target>(null);
  const [box, setBox] = useState({ left: 0, top: 0, width: 0, height: 0, rem: 16 });
  useLayoutEffect(() => {
    const element = ref.current;
    if (!element) return;
    const measure = () =>
      setBox({
        left: element.scrollLeft,
        top: element.scrollTop,
        width: element.clientWidth,
        height: element.clientHeight,
        rem: parseFloat(getComputedStyle(document.documentElement).fontSize),
      });
    // Drawing inside the observer's callback could resize the element again, which is an error.
    const observer = new ResizeObserver(() => requestAnimationFrame(measure));
    observer.observe(element);
    element.addEventListener("scroll", measure, { passive: true });
    measure();
    return () => {
      observer.disconnect();
      element.removeEventListener("scroll", measure);
    };
  }, []);
  return { ref, ...box };
}
