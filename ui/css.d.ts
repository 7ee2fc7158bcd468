/** A style sheet is imported for its effect, and the bundler collects it. */
declare module "*.css";
