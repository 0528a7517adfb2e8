export const formatCount = (value: number) => Math.round(value).toLocaleString("en-US");

export const plural = (count: number, one: string, many = `${one}s`) =>
  `${formatCount(count)} ${count === 1 ? one : many}`;

const MAX_LISTED = 6;

/** As a sentence lists them. A long list ends in a count. */
export function formatList(items: readonly string[]): string {
  const rest = `${formatCount(items.length - MAX_LISTED + 1)} more`;
  const shown = items.length > MAX_LISTED ? [...items.slice(0, MAX_LISTED - 1), rest] : items;
  return new Intl.ListFormat("en-GB").format(shown);
}

export function formatSeconds(seconds: number): string {
  if (seconds < 0.9995) return `${Math.max(1, Math.round(seconds * 1000))} ms`;
  return `${seconds.toFixed(seconds < 10 ? 2 : 1)} s`;
}

export const subscript = (value: number) =>
  String(value).replace(/\d/g, (digit) => "₀₁₂₃₄₅₆₇₈₉".charAt(Number(digit)));

export const messageOf = (error: unknown) =>
  error instanceof Error ? error.message : String(error);

/** The core's messages start in lower case, to follow a file's name in a terminal. */
export const capitalized = (message: string) =>
  message.replace(/^(?!kstep)[a-z](?=[a-z]* )/, (letter) => letter.toUpperCase());

export const clamp = (value: number, low: number, high: number) =>
  Math.max(low, Math.min(high, value));

/** A test for texts that hold every word of `query`, in any case. */
export function matcher(query: string): (text: string) => boolean {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  return (text) => words.every((word) => text.toLowerCase().includes(word));
}
