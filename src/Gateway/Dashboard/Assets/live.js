// Keeps a page up to date: fetches it again while it may change, and swaps the parts that differ.
"use strict";

const main = one(document, "main", HTMLElement);
const connection = make("p", { id: "connection", className: "warning", role: "status", hidden: true });

let turn = Promise.resolve();

/** The server has answered, and says why it will not. */
class Refusal extends Error {}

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

    // Its card has its final width only once all parts are in place.
    setTimeout(() => view.draw());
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
  const heir = focused?.id
    ? document.getElementById(focused.id) ?? fresh.querySelector("button")
    : stops(fresh)[before.findIndex(stop => stop.hasFocus)];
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

/**
 * Fetches the page and shows it. Requests take turns, so that an older answer never replaces a newer.
 * @param {string} [action] What to do with the job first.
 */
function refresh(action) {
  return (turn = turn.catch(() => {}).then(async () => {
    const headers = { "Swarm-Script": "live", "If-None-Match": `"${main.dataset.live}"` };
    const answer = await fetch(location.href, action ? { method: "POST", body: new URLSearchParams({ action }), headers } : { headers });
    if (answer.status === 401 || answer.status === 404) {
      location.reload();
    } else if (answer.status !== 304) {
      const page = new DOMParser().parseFromString(await answer.text(), "text/html");
      if (!answer.ok) {
        throw new Refusal(page.body.textContent ?? "");
      }

      const fresh = one(page, "main", HTMLElement);
      patch(fresh);
      delete main.dataset.live;
      Object.assign(main.dataset, fresh.dataset);
    }

    connection.hidden = true;
  }));
}

/** @param {unknown} fault */
function complain(fault) {
  connection.hidden = false;
  connection.textContent = fault instanceof Refusal ? fault.message : "The server does not answer just now. This page keeps trying.";
}

/** It rests for a second, and longer where the server or the drawing is slow. */
async function follow() {
  for (let took = 0; main.dataset.live !== undefined; ) {
    await new Promise(resolve => setTimeout(resolve, Math.min(Math.max(1000, 4 * took), 15000)));
    const start = performance.now();
    await (document.hidden || refresh().catch(complain));
    took = performance.now() - start;
  }
}

// A job is paused, resumed and cancelled without leaving the page, so that the reader's view of it stays.
addEventListener("submit", event => {
  const [action, question] = [event.submitter?.getAttribute("value"), event.submitter?.dataset.question];
  if (question && !confirm(question)) {
    event.preventDefault();
  } else if (action && action !== "Delete") {
    event.preventDefault();
    refresh(action).catch(complain);
  }
});
document.body.append(connection);
follow();
