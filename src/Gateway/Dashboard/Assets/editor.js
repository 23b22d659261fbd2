// The editor: numbers its lines, keeps its tables, and has the server check the problem as it changes.
"use strict";

const editor = one(document, "#editor", HTMLFormElement);
const text = one(editor, "#text", HTMLTextAreaElement);
const lines = one(editor, "#lines", HTMLPreElement);
const verdict = one(editor, "#verdict", HTMLDivElement);
const upload = one(editor, "#upload", HTMLInputElement);

/** A larger problem is checked only when that is asked for. */
const mostBytesCheckedAtOnce = 1e6;

/** @type {Map<string, Blob>} */
const tables = new Map();
let [pending, timer, isSaved, isSubmitting] = [new AbortController(), 0, true, false];

function numberLines() {
  const wrong = Number(verdict.querySelector("a")?.dataset.line ?? 0);
  const numbers = text.value.split("\n").map((_, i) => `${i + 1}`.padStart(5) + "\n");
  const mark = numbers[wrong - 1] ? [make("mark", {}, numbers[wrong - 1])] : [];
  lines.replaceChildren(numbers.slice(0, Math.max(0, wrong - 1)).join(""), ...mark, numbers.slice(wrong).join(""));
  lines.scrollTop = text.scrollTop;
  text.ariaInvalid = `${wrong > 0}`;
}

function goToError() {
  const { line, column } = verdict.querySelector("a")?.dataset ?? {};
  if (line) {
    const at = text.value.split("\n").slice(0, Number(line) - 1).reduce((sum, before) => sum + before.length + 1, Number(column) - 1);
    text.focus();
    text.setSelectionRange(at, at);
    text.scrollTop = (Number(line) - 5) * parseFloat(getComputedStyle(text).lineHeight);
  }
}

/**
 * Shows the answer, or follows it to the new job. Only the latest request counts, but nothing cuts a submission short.
 * @param {"/check" | "/jobs"} address
 */
async function send(address) {
  if (isSubmitting) {
    return;
  }

  clearTimeout(timer);
  pending.abort();
  text.readOnly = isSubmitting = address === "/jobs";
  const { signal } = (pending = new AbortController());
  const body = new FormData(editor);
  body.append("text", new Blob([text.value]));
  body.append("seen", verdict.textContent ?? "");
  tables.forEach((table, name) => body.append("table", table, name));
  try {
    const answer = await fetch(address, { method: "POST", body, signal, headers: { "Swarm-Script": "editor" } });
    if (answer.status === 201) {
      isSaved = true;
      location.assign(answer.headers.get("Location") ?? "/");
      return;
    }

    if (answer.status === 401) {
      const link = make("a", { href: "/sign-in", target: "_blank" }, "Sign in again in another tab");
      verdict.replaceChildren(make("p", { className: "error" }, "You are signed out. ", link, ", and your text stays here."));
    } else {
      verdict.replaceChildren(...new DOMParser().parseFromString(await answer.text(), "text/html").querySelectorAll("p"));
    }
  } catch {
    if (signal.aborted) {
      return;
    }

    verdict.replaceChildren(make("p", { className: "error" }, "The server does not answer, or the tables are too large for it."));
  }

  text.readOnly = isSubmitting = false;
  numberLines();
}

/** @param {number} delay In milliseconds. */
function checkAfter(delay) {
  clearTimeout(timer);
  if ([...tables.values()].reduce((sum, table) => sum + table.size, text.value.length) <= mostBytesCheckedAtOnce) {
    timer = setTimeout(() => send("/check"), delay);
  } else {
    verdict.replaceChildren();
  }

  numberLines();
}

function changed() {
  isSaved = false;
  checkAfter(600);
}

function listTables() {
  one(editor, "#tables", HTMLUListElement).replaceChildren(...[...tables.keys()].map(name => {
    const onclick = () => {
      tables.delete(name);
      listTables();
      upload.focus();
    };
    return make("li", {}, name, make("button", { type: "button", ariaLabel: `Remove ${name}`, onclick }, "Remove"));
  }));
  changed();
}

// A file is read at once, since a browser refuses to send one that has changed on the disk since it was chosen.
upload.addEventListener("change", async () => {
  for (const file of [...(upload.files ?? [])]) {
    tables.set(file.name, new Blob([await file.arrayBuffer()]));
  }

  upload.value = "";
  listTables();
});

// Tab is left alone, so that a keyboard can leave the text. A new line starts as far in as the last.
text.addEventListener("keydown", event => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
    editor.requestSubmit();
  } else if (event.key === "Enter" && !event.isComposing) {
    const line = text.value.slice(0, text.selectionStart).split("\n").at(-1) ?? "";
    const indent = line.length - line.trimStart().length + (line.endsWith(":") ? 2 : 0);
    if (document.execCommand("insertText", false, `\n${" ".repeat(indent)}`)) {
      event.preventDefault();
    }
  }
});
text.addEventListener("input", changed);
text.addEventListener("scroll", () => (lines.scrollTop = text.scrollTop));
verdict.addEventListener("click", event => {
  if (event.target instanceof HTMLElement && event.target.id === "place") {
    event.preventDefault();
    goToError();
  }
});
one(editor, "#check", HTMLButtonElement).addEventListener("click", () => send("/check").then(goToError));
editor.addEventListener("submit", async event => {
  event.preventDefault();
  await send("/jobs");
  goToError();
});
addEventListener("beforeunload", event => isSaved || event.preventDefault());

// By then a browser that has gone back to this page has put the reader's text in again.
addEventListener("pageshow", () => {
  text.readOnly = isSubmitting = false;
  checkAfter(50);
});
