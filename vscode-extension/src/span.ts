/** Keep hold of a stretch of text while it is edited. */

export interface Span {
  start: number;
  end: number;
}

export interface Change {
  rangeOffset: number;
  rangeLength: number;
  text: string;
}

/** Text typed at either edge joins the span, as when `1 + 2` grows into `1 + 23`. */
export function afterChange({ start, end }: Span, change: Change): Span {
  const from = change.rangeOffset;
  const to = from + change.rangeLength;
  const growth = change.text.length - change.rangeLength;
  const isCursor = start === end;
  const isBlank = change.text.trim() === "";
  if (to < start || (to === start && (from < to || isBlank || isCursor))) {
    return { start: start + growth, end: end + growth };
  }
  if (from > end || (from === end && (from < to || isBlank || isCursor))) return { start, end };
  if (isCursor) return { start: from, end: from };
  return { start: Math.min(start, from), end: Math.max(end, to) + growth };
}
