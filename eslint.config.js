import js from "@eslint/js";
import globals from "globals";

// Words from outside must stay text.
const MARKUP = ["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({ property }));

export default [
  { ignores: ["**/target/"] },
  js.configs.recommended,
  {
    languageOptions: { globals: { ...globals.browser, uPlot: "readonly" } },
    rules: { "no-restricted-properties": ["error", ...MARKUP], "prefer-const": "error" },
  },
];
