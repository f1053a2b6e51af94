/** Add a rule of your own with one line: `export { myRule } from "./my-rule.ts";`. */
export {};
