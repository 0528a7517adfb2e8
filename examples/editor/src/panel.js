/** The panel beside the editor. Names come from the user's source, so they go in as text only. */

function element(tag, className, ...children) {
  const node = Object.assign(document.createElement(tag), { className });
  node.append(...children);
  return node;
}

export function showStatus(className, textContent) {
  Object.assign(document.querySelector("#status"), { className, textContent });
}

export function showAssertions(outcomes) {
  const items = outcomes
    .toSorted((left, right) => left.line - right.line)
    .map(({ label, line, verdict, message }) =>
      element("li", "", `${label}, line ${line} `, element("span", verdict, message)),
    );
  document.querySelector("#assertions").replaceChildren(...items);
}

export function showWarnings(warnings) {
  const items = warnings.map(({ message, source }) =>
    element("li", "unknown", source ? `Line ${source.line}: ${message}` : message),
  );
  document.querySelector("#warnings").replaceChildren(...items);
}

export function showTrace(waveform) {
  const table = document.querySelector("#trace");
  if (waveform === undefined) return table.replaceChildren();
  const row = (name, cells) => element("tr", "", element("th", "", name), ...cells);
  const steps = Array.from({ length: waveform.length }, (_, step) => element("th", "", `${step}`));
  const rows = waveform.buses
    .filter(({ kind }) => ["input", "register", "output", "wire"].includes(kind))
    .filter(({ name }) => !name.startsWith("$"))
    .map(({ name, values, dontCare }) => {
      const cells = values.map((bits, step) => {
        const isArbitrary = dontCare?.[step].includes("0") === false;
        const text = bits.includes("x") ? bits : BigInt(`0b${bits}`).toString(16);
        return element("td", isArbitrary ? "arbitrary" : "", text);
      });
      return row(name, cells);
    });
  table.replaceChildren(row("step", steps), ...rows);
}
