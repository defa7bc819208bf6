// Numbers and times, as people read them.

const SIGNIFICANT_DIGITS = 5;

// `spread` is how far apart the numbers are that this one has to be told from.
export function formatNumber(number, spread = 0, significant = SIGNIFICANT_DIGITS) {
  if (number == null) return "no data";
  const size = Math.abs(number);
  if (size === 0 || !Number.isFinite(size)) return String(number);
  const magnitude = Math.floor(Math.log10(size));
  const toTellApart = spread > 0 ? magnitude - Math.floor(Math.log10(spread)) + 2 : 0;
  const digits = Math.min(Math.max(significant, toTellApart), 15);
  const options =
    size >= 1e12 || size < 1e-4
      ? { notation: "scientific", maximumSignificantDigits: digits }
      : { maximumFractionDigits: Math.max(0, digits - 1 - magnitude) };
  return number.toLocaleString("en", options);
}

// A value that was stored, with all its digits.
export function formatExact(number) {
  if (number == null) return "no data";
  const isPlain = number === 0 || (Math.abs(number) < 1e15 && Math.abs(number) >= 1e-4);
  return number.toLocaleString("en", { notation: isPlain ? "standard" : "scientific", maximumSignificantDigits: 17 });
}

export function formatDuration(millis) {
  const units = { hour: 3_600_000, minute: 60_000, second: 1000, millisecond: 1 };
  const [unit, length] = Object.entries(units).find(([, each]) => millis % each === 0);
  return millis === length ? unit : `${millis / length} ${unit}s`;
}

export function formatTime(millis) {
  return new Date(millis).toLocaleString("sv");
}
