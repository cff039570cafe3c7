/** A secret that can be told by its issuer's format, wherever it stands. */
interface SecretShape {
  /** What sort of thing it is, as in "a GitHub token". */
  kind: string;
  /** Bounded, or unable to fail after an open-ended part that could start anywhere, so the work is linear in the text. */
  pattern: RegExp;
  /** False for a match that is more likely a name or a placeholder. For a reader to whom a false alarm has a cost. */
  confirms?(match: string): boolean;
}

export function hasDigit(text: string): boolean {
  return /\d/.test(text);
}

export const SECRET_SHAPES: readonly SecretShape[] = [
  {
    kind: "a private key",
    pattern: /-----BEGIN [A-Z ]{0,20}PRIVATE KEY[A-Z ]{0,6}-----[\s\S]*?(?:-----END [A-Z ]{0,40}-----|$)/g,
  },
  { kind: "a GitHub token", pattern: /(?:gh[pousr]_[A-Za-z0-9]{30}|github_pat_\w{30})\w*/g },
  { kind: "a Slack token", pattern: /(?:xox[a-z]|xapp)-[\w-]{11,}/g, confirms: hasDigit },
  { kind: "a Slack webhook", pattern: /hooks\.slack\.com\/services\/[\w/]{20,}/g },
  { kind: "a Telegram token", pattern: /\d{8,10}:A[\w-]{34}(?![\w-])/g },
  { kind: "a Hugging Face token", pattern: /\bhf_[A-Za-z0-9]{30,}/g },
  { kind: "an AWS key", pattern: /(?:AKIA|ASIA)[A-Z0-9]{16}\b/g },
  {
    kind: "an API key",
    pattern: /\b(?:sk-|[sr]k_(?:live|test)_|whsec_|AIza|npm_|glpat-)[\w-]{20,}/g,
    confirms: hasDigit,
  },
  { kind: "a signed token", pattern: /(?<![\w-])eyJ[\w-]{8,}\.[\w-]{8,}\.[\w-]*/g },
];
