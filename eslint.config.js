import js from "@eslint/js";
import globals from "globals";

const PAIRED = "Give each name its own line.";

const oneThoughtToALine = {
  curly: ["error", "multi-line", "consistent"],
  "no-cond-assign": ["error", "always"],
  "no-multi-assign": "error",
  "no-nested-ternary": "error",
  "no-return-assign": ["error", "always"],
  "no-sequences": ["error", { allowInParentheses: false }],
  "no-unused-expressions": ["error", { ignoreDirectives: true }],
  "no-void": "error",
  "one-var": ["error", "never"],
  "no-restricted-syntax": [
    "error",
    { selector: "VariableDeclarator[id.type=ArrayPattern] > ArrayExpression", message: PAIRED },
    { selector: "AssignmentExpression[left.type=ArrayPattern] > ArrayExpression", message: PAIRED },
  ],
};

export default [
  js.configs.recommended,
  { languageOptions: { globals: globals.browser }, rules: oneThoughtToALine },
];
