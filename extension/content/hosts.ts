/** Whether `host` is `site` or one of its subdomains. */
export function isWithin(host: string, site: string): boolean {
  const dotted = (name: string): string => `.${name.toLowerCase().replace(/\.$/, "")}`;
  return dotted(host).endsWith(dotted(site));
}
