/** Modules that exist only in the build: `scripts/bundle.js` chooses or generates each of them. */

declare module "kstep:yosys-thread" {
  export const spawn: import("./thread.js").Spawn;
}

declare module "kstep:yosys-port" {
  export const port: import("./thread.js").Port;
  export function compile(bytes: Uint8Array<ArrayBuffer>): Promise<WebAssembly.Module>;
}
