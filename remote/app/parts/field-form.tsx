import type { VNode } from "preact";
import { useId, useState } from "preact/hooks";
import { messageOf } from "../../../crypto/errors.ts";
import { Button } from "./button.tsx";

interface FieldFormProps {
  label: string;
  action: string;
  initial?: string;
  inputMode?: "url" | "search";
  maxLength?: number;
  /** What it throws is shown under the field, and the text stays. */
  onSubmit(text: string): unknown;
}

/** One field and its button. */
export function FieldForm({ label, action, initial = "", onSubmit, ...input }: FieldFormProps): VNode {
  const id = useId();
  const [text, setText] = useState(initial);
  const [problem, setProblem] = useState<string>();
  const submit = async (event: Event): Promise<void> => {
    event.preventDefault();
    setProblem(undefined);
    try {
      await onSubmit(text.trim());
    } catch (error) {
      setProblem(messageOf(error));
    }
  };
  return (
    <form class="field" onSubmit={submit}>
      <label for={id}>{label}</label>
      <input
        {...input}
        id={id}
        value={text}
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
        aria-invalid={problem !== undefined}
        onInput={({ currentTarget }) => setText(currentTarget.value)}
      />
      <Button>{action}</Button>
      {problem && (
        <p class="problem" role="alert">
          {problem}
        </p>
      )}
    </form>
  );
}
