/**
 * Finds what the hooks cannot have noticed: media from before the extension was installed, and media in shadow
 * roots that the HTML parser made. Only this world can open a closed root, so a node carries it across.
 */
import { eventName } from "../page-events.ts";
import { allRoots } from "../shadow-roots.ts";

const courier = document.createComment("");
document.dispatchEvent(new FocusEvent(eventName("courier"), { relatedTarget: courier }));

for (const root of allRoots()) {
  if (!root.querySelector("video,audio")) continue;
  root.append(courier);
  courier.dispatchEvent(new Event(eventName("courier")));
  courier.remove();
}
