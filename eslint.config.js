import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["dist", "target", "python/target"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "prefer-const": "error", "no-var": "error" } },
  { files: ["www/**"], languageOptions: { globals: globals.browser } },
  // These run in Node and send functions to the page.
  { ignores: ["www/**"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
