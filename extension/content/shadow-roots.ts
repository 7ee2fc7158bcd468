/** For the isolated world, which may look into closed roots. Firefox and Chromium spell that differently. */
function shadowRootOf(element: Element): ShadowRoot | null {
  if ("openOrClosedShadowRoot" in element) return element.openOrClosedShadowRoot as ShadowRoot | null;
  return element instanceof HTMLElement ? chrome.dom.openOrClosedShadowRoot(element) : null;
}

/** The document and every shadow root in it. This visits each element, so it is for rare occasions. */
export function* allRoots(root: Document | ShadowRoot = document): Generator<Document | ShadowRoot> {
  yield root;
  for (const element of root.querySelectorAll("*")) {
    // The browser's own controls live in a root of the media element.
    const inner = element instanceof HTMLMediaElement ? null : shadowRootOf(element);
    if (inner) yield* allRoots(inner);
  }
}
