export default {
  base: "./",
  // Both find their files relative to their own modules, which pre-bundling would move.
  optimizeDeps: { exclude: ["kstep", "@yowasp/yosys"] },
  worker: { format: "es" },
  // Only for a kstep that is linked from outside this folder, as here.
  resolve: { dedupe: ["@yowasp/yosys"] },
  server: { fs: { allow: ["../.."] } },
};
