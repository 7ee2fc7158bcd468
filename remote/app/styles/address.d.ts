/** The build writes the style sheet as a file of its own, and gives its address. */
declare module "*.css?url" {
  const address: string;
  export default address;
}
