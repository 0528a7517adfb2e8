/** What `build.js` makes of files that are not code. */
declare module "*.css";

declare module "*.aag" {
  const model: import("./common/model.js").Model;
  export default model;
}

declare module "*.aig" {
  const model: import("./common/model.js").Model;
  export default model;
}

declare module "*.btor2" {
  const model: import("./common/model.js").Model;
  export default model;
}
