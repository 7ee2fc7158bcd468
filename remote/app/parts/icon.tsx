import { type FunctionComponent, h } from "preact";

type Shape = [tag: string, attributes: Record<string, string>];

/** The build makes each Lucide icon with this. Its size and strokes are set in CSS. */
export function iconOf(shapes: Shape[]): FunctionComponent {
  return () => (
    <svg viewBox="0 0 24 24" aria-hidden="true">
      {shapes.map(([tag, attributes]) => h(tag, attributes))}
    </svg>
  );
}
