// Provided by scripts/text-imports.js, in the build and in tests.

/** A browser entry point, bundled and minified. */
declare module '*?script' {
  const script: string;
  export default script;
}

/** A file's text. */
declare module '*?raw' {
  const text: string;
  export default text;
}
