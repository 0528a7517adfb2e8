declare module "*.sv" {
  const text: string;
  export default text;
}

declare module "*.svh" {
  const text: string;
  export default text;
}
