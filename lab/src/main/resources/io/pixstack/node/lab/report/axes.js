// The axes of the replay's charts.

/** Round times, about a factor of ten apart. */
const TIME_LADDER = [
  ...[1, 10, 100].flatMap((factor) => [factor, factor * MILLISECOND, factor * HOUR]),
  SECOND, 10 * SECOND, MINUTE, 10 * MINUTE,
].sort((one, other) => one - other);

const countAxis = (most) => linearAxis(most, (count) => SHORT_COUNTS.format(count));

const durationAxis = (most) => linearAxis(most, formatDuration, clockStep);

function logarithmicDurationAxis(least, most) {
  const low = TIME_LADDER.findLast((time) => time <= least) ?? 1;
  const high = TIME_LADDER.find((time) => time >= most) ?? most;
  const rungs = TIME_LADDER.filter((time) => time >= low && time <= high);
  const stride = Math.ceil(rungs.length / 6);
  return {
    ticks: rungs.filter((_, index) => (rungs.length - 1 - index) % stride === 0),
    label: formatDuration,
    height: (value) => Math.max(0, Math.log(value / low)) / Math.log(high / low),
  };
}

/** Returns each [time, label] of an axis of the run's time, so few that they do not touch. */
function timeTicks(duration, width) {
  const room = Math.max(80, 1.6 * textWidth(formatClock(duration), AXIS_FONT) + 12);
  const step = clockStep(duration || 1, Math.max(1, width / room));
  return Array.from({ length: Math.floor(duration / step) + 1 }, (_, tick) => tick * step)
    .map((time) => [time, step < SECOND || step >= HOUR ? formatDuration(time) : formatClock(time)]);
}
