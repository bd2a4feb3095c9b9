/** The text of each file in experiments/, by its name. The build makes this module. */
declare module 'playground:listings' {
  const listings: Record<string, string>;
  export default listings;
}
