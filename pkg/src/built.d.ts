/** Modules that exist only in the build: `scripts/bundle.js` chooses or generates each of them. */

declare module "kstep:glue" {
  /** The pages of memory that the wasm needs to start. */
  export const initialPages: number;
  /** A fresh copy of wasm-bindgen's glue, which serves exactly one instance. */
  export function createGlue(console: Pick<Console, "error">): import("./bindings.js").Core & {
    initSync(source: { module: WebAssembly.Module; memory: WebAssembly.Memory }): void;
  };
}

declare module "kstep:platform" {
  export const platform: import("./runtime/platform.js").Platform;
}

declare module "kstep:wasm" {
  export function compileBuiltIn(): Promise<WebAssembly.Module>;
}

declare module "kstep:packed-wasm" {
  /** The wasm, gzipped, in base64. */
  export const packedWasm: string;
}

declare module "kstep:worker-source" {
  export const workerSource: string;
}

declare module "kstep:host" {
  /** No app shares the calling thread. */
  export const isCommand: boolean;
}

declare module "kstep:version" {
  export const version: string;
}
