import type { ComponentChildren, VNode } from "preact";

interface ButtonProps {
  tone?: "primary" | "danger";
  /** Without it, the button submits its form. */
  onClick?(): void;
  children: ComponentChildren;
}

export function Button({ tone, onClick, children }: ButtonProps): VNode {
  return (
    <button type={onClick ? "button" : "submit"} class={`button ${tone ?? ""}`} onClick={() => onClick?.()}>
      {children}
    </button>
  );
}
