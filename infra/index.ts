export { Baton } from "./baton.ts";
export type { BatonProps } from "./props.ts";
