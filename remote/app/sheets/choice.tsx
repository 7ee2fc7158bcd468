import { Check } from "lucide-preact";
import type { VNode } from "preact";

interface ChoiceProps {
  label: string;
  detail?: string;
  isChosen?: boolean;
  onChoose(): void;
}

/** One row of a list to pick from. */
export function Choice({ label, detail, isChosen, onChoose }: ChoiceProps): VNode {
  return (
    <button type="button" class="choice" aria-pressed={isChosen} onClick={onChoose}>
      <span>
        <span dir="auto">{label}</span> {detail && <small>{detail}</small>}
      </span>
      {isChosen && <Check />}
    </button>
  );
}

/** For a sheet whose subject went away while it was open. */
export function Gone(): VNode {
  return <p class="quiet">The browser no longer offers this.</p>;
}
