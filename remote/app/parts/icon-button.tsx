import type { LucideIcon } from "lucide-preact";
import type { ComponentChildren, VNode } from "preact";

interface IconButtonProps {
  label: string;
  icon: LucideIcon;
  class?: string;
  onClick(): void;
  children?: ComponentChildren;
}

export function IconButton({ label, icon: Icon, onClick, children, ...rest }: IconButtonProps): VNode {
  return (
    <button type="button" class={`icon-button ${rest.class ?? ""}`} aria-label={label} onClick={onClick}>
      <Icon />
      {children}
    </button>
  );
}
