import { X } from "lucide-preact";
import type { VNode } from "preact";
import type { AppModel } from "../model/app-model.ts";
import { IconButton } from "./icon-button.tsx";

export function Notice({ app }: { app: AppModel }): VNode | null {
  if (!app.notice) return null;
  return (
    <div class="notice">
      <p role="alert">{app.notice}</p>
      <IconButton label="Dismiss" icon={X} onClick={() => app.tell()} />
    </div>
  );
}
