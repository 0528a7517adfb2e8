import { createGlue, initialPages } from "kstep:glue";
import type { Core, CoreError } from "../bindings.js";
import { messageOf } from "../message.js";
import type { Failure } from "./protocol.js";

const PAGE_BYTES = 65_536;
const MAX_PAGES = 65_536;

/** A run is stopped between steps at its limit. This much more lets the step in hand finish. */
const HEADROOM = 1.25;

/**
 * The wasm with a memory of its own. Each model gets a new one and nothing is ever freed: a trap
 * cannot spoil the next call, and the garbage collector takes the whole memory back.
 */
export class Instance {
  readonly core: Core;
  private readonly memory: WebAssembly.Memory;
  private panic: string | undefined;

  constructor(
    module: WebAssembly.Module,
    private readonly memoryLimit = Infinity,
  ) {
    const maximum = Math.min(MAX_PAGES, Math.floor((memoryLimit * HEADROOM) / PAGE_BYTES));
    this.memory = new WebAssembly.Memory({ initial: initialPages, maximum });
    const glue = createGlue({ error: (text: string) => (this.panic = text) });
    glue.initSync({ module, memory: this.memory });
    this.core = glue;
  }

  get memoryBytes(): number {
    return this.memory.buffer.byteLength;
  }

  get overLimit(): boolean {
    return this.memoryBytes > this.memoryLimit;
  }

  /** Explains what a call into the core threw. */
  diagnose(thrown: unknown): Failure {
    if (this.panic !== undefined) {
      if (this.panic.includes("capacity overflow")) return { kind: "memory" };
      return {
        kind: "crash",
        message: this.panic.replace(/\s+Stack:[^]*/, "").replace(/\s+/g, " "),
      };
    }
    // Rust aborts without a panic only when an allocation fails.
    if (thrown instanceof WebAssembly.RuntimeError && /unreachable/i.test(thrown.message)) {
      return { kind: "memory" };
    }
    if (typeof thrown === "object" && thrown !== null && "code" in thrown) {
      const error = thrown as CoreError;
      return { ...error, kind: "error", message: error.message };
    }
    return { kind: "crash", message: messageOf(thrown) };
  }
}
