"use strict";
// What every page shares. Users' text reaches the page only as text nodes, through element() or textContent.

const byId = (id) => document.getElementById(id);

/** Makes an element. Strings among the children become text. The page's policy forbids a style attribute. */
const element = (tag, attributes, ...children) => filled(document.createElement(tag), attributes, children);

const svgElement = (tag, attributes, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

function filled(node, attributes = {}, children = []) {
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
  node.append(...children);
  return node;
}

const SERIES_COLOURS = 8;

const seriesColour = (index) => `var(--series-${index % SERIES_COLOURS})`;

function coloured(node, colour) {
  node.style.color = colour;
  return node;
}

const swatch = (colour) => coloured(element("span", { class: "swatch" }), colour);

/** Returns a round step that cuts a span into at most so many parts. */
function roundStep(span, parts) {
  const power = 10 ** Math.floor(Math.log10(span / parts));
  return [1, 2, 5, 10].map((factor) => factor * power).find((step) => step * parts >= span * (1 - 1e-9));
}

/** Leaves a node alone unless its text changes, which spares the browser a layout in most frames. */
function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

const RULER = document.createElement("canvas").getContext("2d");

/** Returns the width in pixels of a text in a CSS font. */
const textWidth = (text, font) => Object.assign(RULER, { font }).measureText(text).width;
