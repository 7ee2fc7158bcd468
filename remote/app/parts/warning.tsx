import type { ComponentChildren, VNode } from "preact";
import { Button } from "./button.tsx";

interface WarningProps {
  children: ComponentChildren;
  action: string;
  onConfirm(): void;
  onCancel(): void;
}

function reveal(element: HTMLElement | null): void {
  element?.focus();
  element?.scrollIntoView({ block: "nearest" });
}

/** Asks before something that cannot be undone. */
export function Warning({ children, action, onConfirm, onCancel }: WarningProps): VNode {
  return (
    <div class="card stack warning" tabIndex={-1} ref={reveal}>
      <p role="alert">{children}</p>
      <div class="pair-of-buttons">
        <Button onClick={onCancel}>Cancel</Button>
        <Button tone="danger" onClick={onConfirm}>
          {action}
        </Button>
      </div>
    </div>
  );
}
