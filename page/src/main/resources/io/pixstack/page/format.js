// Numbers and times as people read them. Times are in microseconds.

const MILLISECOND = 1e3;
const SECOND = 1e6;
const MINUTE = 60 * SECOND;
const HOUR = 60 * MINUTE;
const NOTHING = "–";
const NO_BREAK = "\u00a0";

const COUNTS = new Intl.NumberFormat("en");
const SHORT_COUNTS = new Intl.NumberFormat("en", { notation: "compact" });

const formatCount = (count) => COUNTS.format(count);

const counted = (count, noun) => `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;

/** Rounds down, so that 100% means every packet. */
const formatShare = (part, whole) => (whole ? `${(Math.floor((part * 1000) / whole) / 10).toFixed(1)}%` : NOTHING);

const formatHops = (hops) => hops?.toFixed(1) ?? NOTHING;

function formatRate(bytesPerSecond) {
  if (bytesPerSecond === undefined) return NOTHING;
  const [size, unit] = [[1e9, "GB/s"], [1e6, "MB/s"], [1e3, "kB/s"]].find(([each]) => bytesPerSecond >= each) ?? [1, "B/s"];
  return `${Number((bytesPerSecond / size).toPrecision(3))} ${unit}`;
}

function formatDuration(time) {
  if (time === null) return NOTHING;
  if (time === 0) return "0 s";
  const units = [[HOUR, "h", 2], [MINUTE, "min", time % MINUTE ? 16 : 2], [SECOND, "s", 1], [MILLISECOND, "ms", 1]];
  const [size, unit] = units.find(([each, , least]) => time >= each * least) ?? [1, "µs"];
  return `${Number((time / size).toPrecision(3))} ${unit}`;
}

/** Gives a long time in two units, as in "4 min 51 s", so that it can be checked against the clock. */
function formatPeriod(time) {
  if (time === null || time < MINUTE) return formatDuration(time).replace(" ", NO_BREAK);
  const [[large, largeUnit], [small, smallUnit]] = time < HOUR ? [[MINUTE, "min"], [SECOND, "s"]] : [[HOUR, "h"], [MINUTE, "min"]];
  const rounded = Math.round(time / small) * small;
  const rest = (rounded % large) / small;
  return `${formatCount(Math.floor(rounded / large))} ${largeUnit}${rest ? ` ${rest} ${smallUnit}` : ""}`.replaceAll(" ", NO_BREAK);
}

/** Returns a step that is round on a clock, and cuts a time into at most so many parts. */
function clockStep(time, parts) {
  if (time / parts <= 10 * SECOND) return roundStep(time, parts);
  const steps = [20, 30, 60, 120, 300, 600, 1200, 1800].map((seconds) => seconds * SECOND);
  return steps.find((step) => step * parts >= time) ?? roundStep(time / HOUR, parts) * HOUR;
}

const NATURAL_ORDER = new Intl.Collator("en", { numeric: true });
