export default {
  base: "./",
  // Yosys finds its wasm relative to its own module, which pre-bundling would move.
  optimizeDeps: { exclude: ["@yowasp/yosys"] },
  worker: { format: "es" },
};
