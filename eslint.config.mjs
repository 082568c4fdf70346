import js from "@eslint/js";
import globals from "globals";

export default [{ ignores: [".tools/"] }, js.configs.recommended, { files: ["public/js/*.js"], languageOptions: { sourceType: "script", globals: globals.browser } }];
