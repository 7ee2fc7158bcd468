export const MAX_NAME_LENGTH = 64;

// Controls, lone surrogates, direction marks and invisible spaces. Joiners stay: emoji and Persian need them.
const UNSAFE = /[\p{Cc}\p{Cs}\p{Bidi_Control}\u00ad\u200b\u2060\ufeff]/gu;

/** Untrusted text as one safe line of at most `maxLength` UTF-16 units. */
export function cleanText(text: string, maxLength: number): string {
  const line = text
    .slice(0, maxLength * 8)
    .replace(/[\t-\r\u0085]/g, " ")
    .replace(UNSAFE, "")
    .replace(/\s+/g, " ")
    .trim();
  // The cut may split a surrogate pair.
  return line.slice(0, maxLength).replace(UNSAFE, "").trimEnd();
}

export function cleanName(name: string): string {
  return cleanText(name, MAX_NAME_LENGTH);
}
