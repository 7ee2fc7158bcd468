import { CircleAlert, CircleCheck, Info, TriangleAlert } from "lucide-preact";
import type { ComponentChildren, JSX } from "preact";

const ICONS = { problem: CircleAlert, warning: TriangleAlert, good: CircleCheck, info: Info };

interface Props {
  tone: keyof typeof ICONS;
  children: ComponentChildren;
  action?: ComponentChildren;
}

/** Draws nothing when it has nothing to say. */
export function Notice({ tone, children, action }: Props): JSX.Element | null {
  if (!children) return null;
  const Icon = ICONS[tone];
  return (
    <div class={`notice ${tone}`} role={tone === "problem" ? "alert" : "status"}>
      <Icon size={18} aria-hidden />
      <p>{children}</p>
      {action}
    </div>
  );
}
