// Keeps a page up to date: fetches it again while it may change, and swaps the parts that differ.
"use strict";

const main = one(document, "main", HTMLElement);
const connection = make("p", { id: "connection", className: "warning", role: "status", hidden: true });

/** Each part as it was last sent, before any script or reader changed it. */
const sent = new Map([...main.children].map(part => [part.id, part.outerHTML]));

/**
 * A figure stays and takes the new data, so that it keeps its zoom and its sliders.
 * @param {Element | null} old
 * @param {Element} fresh
 * @returns {Element}
 */
function merged(old, fresh) {
  const isSame = sent.get(fresh.id) === fresh.outerHTML;
  sent.set(fresh.id, fresh.outerHTML);
  localiseTimes(fresh);
  const view = old?.tagName === "FIGURE" && figureViews.get(old);
  if (old && view && !isSame) {
    one(old, "figcaption", HTMLElement).replaceWith(one(fresh, "figcaption", HTMLElement));
    view.load(fresh);
    view.draw();
  }

  return old && (isSame || view) ? old : fresh;
}

/**
 * Puts a part in the place of its old self, with the reader's focus and scrolling.
 * @param {Element} old
 * @param {Element} fresh
 */
function replace(old, fresh) {
  /** @type {(part: Element) => Element[]} */
  const stops = part => [part, ...part.querySelectorAll(".scroll")];
  const focused = old.contains(document.activeElement) ? document.activeElement : null;
  const before = stops(old).map(stop => ({ left: stop.scrollLeft, top: stop.scrollTop, hasFocus: stop === focused }));
  old.replaceWith(fresh);
  stops(fresh).forEach((stop, i) => before[i] && stop.scrollTo(before[i]));
  const heir = focused?.id ? document.getElementById(focused.id) : stops(fresh)[before.findIndex(stop => stop.hasFocus)];
  if (heir instanceof HTMLElement) {
    heir.focus({ preventScroll: true });
  }
}

/** @param {HTMLElement} fresh */
function patch(fresh) {
  const parts = [...fresh.children];
  [...main.children].filter(old => !parts.some(part => part.id === old.id)).forEach(old => old.remove());
  for (const [i, part] of parts.entries()) {
    const old = document.getElementById(part.id);
    const kept = merged(old, part);
    if (old && old !== kept) {
      replace(old, kept);
    }

    if (main.children[i] !== kept) {
      main.insertBefore(kept, main.children[i] ?? null);
    }
  }

  if (main.querySelector("figure")) {
    adoptFigures();
  }
}

/** Returns whether the page may change again. */
async function refresh() {
  const answer = await fetch(location.href, { headers: { "Swarm-Script": "live", "If-None-Match": `"${main.dataset.live}"` } });
  if (answer.status === 401 || answer.status === 404) {
    location.reload();
    return false;
  }

  if (answer.status === 304) {
    return true;
  }

  const fresh = one(new DOMParser().parseFromString(await answer.text(), "text/html"), "main", HTMLElement);
  patch(fresh);
  main.dataset.live = fresh.dataset.live;
  return fresh.dataset.live !== undefined;
}

/** It rests for a second, and longer where the server or the drawing is slow. */
async function follow() {
  for (let [goesOn, took] = [main.dataset.live !== undefined, 0]; goesOn; ) {
    await new Promise(resolve => setTimeout(resolve, Math.min(Math.max(1000, 4 * took), 15000)));
    const start = performance.now();
    try {
      goesOn = document.hidden || (await refresh());
      connection.hidden = true;
    } catch {
      Object.assign(connection, { hidden: false, textContent: "The server does not answer just now. This page keeps trying." });
    }

    took = performance.now() - start;
  }
}

addEventListener("submit", event => {
  const question = event.submitter?.dataset.question;
  if (question && !confirm(question)) {
    event.preventDefault();
  }
});
document.body.append(connection);
follow();
