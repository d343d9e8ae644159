// Times and phrases, as people read them. The station's times are in milliseconds since 1970.

const shortened = (text, most) => ([...text].length > most ? `${[...text].slice(0, most - 1).join("")}…` : text);

const sentence = (text) => text.charAt(0).toUpperCase() + text.slice(1) + (/[.?!]$/.test(text) ? "" : ".");

/** A node is often named after its callsign, and then its name says nothing more. */
const nameBeside = (label, name) => ([label, label.replace(/-\d+$/, "")].some((each) => each.toLowerCase() === name.toLowerCase()) ? "" : name);

const listed = (...phrases) => phrases.filter(Boolean).join(" · ");

const TIME_OF_DAY = new Intl.DateTimeFormat("en-GB", { timeZone: "UTC", timeStyle: "medium" });
const DAY = new Intl.DateTimeFormat("en-GB", { timeZone: "UTC", day: "numeric", month: "short" });

/** Gives the time in UTC, after the day unless that is today. */
function formatMoment(time, now) {
  if (Number.isNaN(time)) return "";
  const today = Math.abs(now - time) < (24 * HOUR) / MILLISECOND && DAY.format(time) === DAY.format(now);
  return `${today ? "" : `${DAY.format(time)} `}${TIME_OF_DAY.format(time).slice(0, 5)} UTC`;
}

/** It counts whole minutes, so that an idle page seldom changes. */
function formatAge(time, now) {
  const age = (now - time) * MILLISECOND;
  return age < MINUTE ? "just now" : `${formatPeriod(age - (age % (age < 10 * HOUR ? MINUTE : HOUR)))} ago`;
}
