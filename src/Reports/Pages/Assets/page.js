// What every page has: its choice of light or dark, and times in the reader's own zone.
"use strict";

const darkness = matchMedia("(prefers-color-scheme: dark)");

/**
 * The first element that matches, which must be there.
 * @template {Element} T
 * @param {ParentNode} parent
 * @param {string} selector
 * @param {new () => T} type
 * @returns {T}
 */
function one(parent, selector, type) {
  const found = parent.querySelector(selector);
  if (found instanceof type) {
    return found;
  }

  throw new Error(`the page has no ${selector}`);
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Partial<HTMLElementTagNameMap[K]>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[K]}
 */
function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** @param {ParentNode} part */
function localiseTimes(part) {
  for (const time of part.querySelectorAll("time")) {
    time.textContent = new Date(time.dateTime).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  }
}

/**
 * A browser may deny a page its storage, and then the choice lasts for this page alone.
 * @param {string} [choice]
 */
function applyTheme(choice) {
  try {
    choice ??= localStorage.getItem("theme") ?? "";
    localStorage.setItem("theme", choice);
  } catch {
    choice ??= "";
  }

  document.documentElement.style.colorScheme = choice;
  dispatchEvent(new Event("theme"));
}

applyTheme();
darkness.addEventListener("change", () => dispatchEvent(new Event("theme")));
addEventListener("DOMContentLoaded", () => {
  localiseTimes(document);
  one(document, "#theme", HTMLButtonElement).onclick = () => {
    const [usual, other] = darkness.matches ? ["dark", "light"] : ["light", "dark"];
    applyTheme((document.documentElement.style.colorScheme || usual) === usual ? other : "");
  };
});
