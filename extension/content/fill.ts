/** Stretches an element over its frame. Real fullscreen needs a click at the computer; this does not. */

const STRETCHED = {
  inset: "0",
  width: "100%",
  height: "100%",
  "min-width": "0",
  "min-height": "0",
  "max-width": "none",
  "max-height": "none",
  margin: "0",
  padding: "0",
  border: "0",
  "border-radius": "0",
  transform: "none",
  "object-fit": "contain",
};

type Undo = () => void;

/** Through the style object, which no Content Security Policy forbids. */
function restyle(element: HTMLElement, properties: Record<string, string>): Undo {
  const { style } = element;
  const before = Object.keys(properties).map(
    (name) => [name, style.getPropertyValue(name), style.getPropertyPriority(name)] as const,
  );
  const original = style.cssText;
  for (const [name, value] of Object.entries(properties)) style.setProperty(name, value, "important");
  const applied = style.cssText;
  return () => {
    // A lone `padding-top` cannot be read through `padding`, so the whole text is the better record.
    if (style.cssText === applied) style.cssText = original;
    else for (const [name, value, priority] of before) style.setProperty(name, value, priority);
  };
}

/** The top layer escapes every ancestor's clipping, transform and stacking order, and moves no node. */
function raise(element: HTMLElement): Undo {
  if (!element.showPopover || element.popover || element.matches("dialog,:fullscreen")) return () => {};
  element.popover = "manual";
  element.showPopover();
  return () => element.removeAttribute("popover");
}

export function parentOf(element: Element): HTMLElement | null {
  const parent = element.parentNode;
  return parent instanceof ShadowRoot ? (parent.host as HTMLElement) : element.parentElement;
}

/** `box` is `picture` or an ancestor that also holds its subtitles and controls. */
export function fillFrame(picture: HTMLElement, box: HTMLElement = picture): Undo {
  const { color } = getComputedStyle(box);
  const undos = [
    restyle(document.documentElement, { overflow: "hidden" }),
    restyle(box, {
      ...STRETCHED,
      position: "fixed",
      "z-index": "2147483647",
      "background-color": "#000",
      color,
    }),
    raise(box),
  ];
  for (let inner: HTMLElement | null = picture; inner && inner !== box; inner = parentOf(inner)) {
    undos.push(restyle(inner, { ...STRETCHED, position: "absolute" }));
  }
  return () => {
    for (const undo of undos) undo();
  };
}
