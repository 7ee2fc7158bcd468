import type { LucideIcon } from "lucide-preact";
import type { ComponentChildren, VNode } from "preact";

interface PageProps {
  icon: LucideIcon;
  title: string;
  children: ComponentChildren;
  /** Kept at the foot, within reach of a thumb. */
  actions?: ComponentChildren;
}

/** The frame of every screen but the remote itself. */
export function Page({ icon: Icon, title, children, actions }: PageProps): VNode {
  return (
    <main class="page">
      <div class="stack page-body">
        <span class="emblem">
          <Icon />
        </span>
        <h1 aria-live="polite">{title}</h1>
        {children}
      </div>
      {actions && <div class="actions">{actions}</div>}
    </main>
  );
}
