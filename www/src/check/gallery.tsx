import { EXAMPLES, type Example } from "../../examples/gallery.js";
import { openModel, settings } from "./state.js";

function openExample(example: Example): void {
  // A short trace tells an example's story best.
  settings.value = { ...settings.value, shortest: true };
  openModel(example);
}

export function Gallery({ heading }: { heading: string }) {
  return (
    <section class="gallery">
      <h2>{heading}</h2>
      <ul>
        {EXAMPLES.map((example) => (
          <li key={example.name}>
            <button class="card" onClick={() => openExample(example)}>
              <span class={`tag ${example.tag.toLowerCase()}`}>{example.tag}</span>
              <strong>{example.title}</strong>
              <span class="muted">{example.sentence}</span>
            </button>
          </li>
        ))}
      </ul>
    </section>
  );
}
