import { Check, Copy } from "lucide-preact";
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { copyText } from "./clipboard.ts";

const FEEDBACK_MS = 2500;

interface CopyButtonProps {
  text: string;
  label: string;
  class?: string;
}

/** Works on plain HTTP too. Show the text beside it, for a browser that refuses. */
export function CopyButton({ text, label, class: className }: CopyButtonProps): VNode {
  const [copied, setCopied] = useState<boolean>();
  useEffect(() => {
    if (!copied) return;
    const timer = setTimeout(() => setCopied(undefined), FEEDBACK_MS);
    return () => clearTimeout(timer);
  }, [copied]);

  const feedback = copied ? "Copied" : "Not copied: select the text instead";
  return (
    <button type="button" class={className} onClick={() => copyText(text).then(setCopied)}>
      {copied ? <Check size={18} /> : <Copy size={18} />}
      <span aria-live="polite">{copied === undefined ? label : feedback}</span>
    </button>
  );
}
