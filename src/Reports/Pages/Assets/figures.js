// Gives each figure its controls, and keeps what the reader has chosen while its data changes.
"use strict";

/** @type {Map<Element, FigureView>} */
const figureViews = new Map();

/** The step that the map shows, if the page has one. @type {number | undefined} */
let mapStep;

class FigureView {
  #controls = make("div", { className: "controls" });
  #stage = make("div", { className: "stage" });
  #choice = make("select", { oninput: () => this.draw() });
  #slider = make("input", { type: "range", min: "0", oninput: () => this.#slide(this.#slider.valueAsNumber) });
  #reading = make("output");
  #play = make("button", { type: "button", onclick: () => this.#setPlaying(!this.#timer) }, "Play");
  #pick = make("div", { className: "pick", tabIndex: 0, role: "group", ariaLabel: "The picked point" });

  /** @type {HTMLElement[]} */
  #charts = [];

  /** @type {HTMLTemplateElement[]} */
  #picks = [];

  /** @type {Figure} */
  #figure = { title: "", charts: [], isGrid: false };

  /** Where the reader has put the slider. Until then it follows the data. @type {number | undefined} */
  #position;
  #timer = 0;
  #width = 0;

  /** @param {Element} element */
  constructor(element) {
    element.append(this.#controls, this.#stage);
    this.load(element);
    const { map, picked, isGrid } = this.#figure;
    this.#controls.append(make("label", {}, "Show", this.#choice), ...(map ? [this.#play] : []));
    if (map || picked !== undefined) {
      this.#controls.append(make("label", {}, map ? "Step" : "Point", this.#slider, ...(map ? [this.#reading] : [])));
    }

    this.#stage.append(...(picked === undefined ? [] : [this.#pick]));
    this.#stage.classList.add(isGrid ? "grid" : map || this.followsMap ? "tall" : "plain");

    // This also draws it for the first time.
    new ResizeObserver(() => this.#width !== this.#stage.clientWidth && setTimeout(() => this.draw())).observe(this.#stage);
  }

  get followsMap() {
    return this.#figure.charts.some(chart => chart.followsMap);
  }

  /** @param {Element} source The figure as it was last sent. */
  load(source) {
    this.#figure = JSON.parse(one(source, "script", HTMLScriptElement).text);
    this.#picks = [...source.querySelectorAll("template")];
    const { charts, isGrid, map } = this.#figure;
    const [names, chosen] = [isGrid ? [] : charts.map(chart => chart.name), this.#choice.value];
    if (names.join("\n") !== [...this.#choice.options].map(option => option.value).join("\n")) {
      this.#choice.replaceChildren(...names.map(name => new Option(name, name, false, name === chosen)));
    }

    this.#slider.max = `${(map?.steps.length ?? this.#picks.length) - 1}`;
    const count = isGrid ? charts.length : 1;
    this.#charts.splice(count).forEach(dropChart);
    while (this.#charts.length < count) {
      this.#charts.unshift(make("div", { className: "chart", role: "group" }));
      this.#stage.prepend(this.#charts[0]);
    }
  }

  async draw() {
    const { charts, isGrid, map, picked } = this.#figure;
    const position = Math.min(this.#position ?? picked ?? Infinity, Number(this.#slider.max));
    this.#width = this.#stage.clientWidth;
    this.#slider.valueAsNumber = position;
    this.#choice.parentElement?.toggleAttribute("hidden", this.#choice.length < 2);
    if (map) {
      mapStep = map.steps[position];
      this.#slider.ariaValueText = this.#reading.value = mapStep.toLocaleString("en");
      figureViews.forEach(view => view.followsMap && view.draw());
      await drawChart(this.#charts[0], mapAt(map, position), {});
    } else if (isGrid) {
      for (const [i, chart] of charts.entries()) {
        // The page stays alive meanwhile.
        await new Promise(resolve => setTimeout(resolve));
        await (this.#charts[i] && drawChart(this.#charts[i], chart, { isSmall: true }));
      }
    } else {
      const chart = charts[Math.max(0, this.#choice.selectedIndex)];
      const options = { step: chart.followsMap ? mapStep : undefined, onPick: (/** @type {number} */ pick) => this.#slide(pick) };
      await drawChart(this.#charts[0], picked === undefined ? chart : this.#withPick(chart, position), options);
    }
  }

  drop() {
    this.#setPlaying(false);
    this.#charts.splice(0).forEach(dropChart);
    this.#width = 0;
  }

  /**
   * Shows what the pick stands for, and marks it in the chart.
   * @param {Chart} chart
   * @param {number} pick
   * @returns {Chart}
   */
  #withPick(chart, pick) {
    this.#pick.replaceChildren(this.#picks[pick].content.cloneNode(true));
    this.#slider.ariaValueText = this.#pick.querySelector("h3")?.textContent ?? "";
    const [{ x = [], y, picks = [] }] = chart.traces;
    const [ownX, ownY] = [x, y].map(values => values.filter((_, i) => picks[i] === pick));
    return { ...chart, traces: [...chart.traces, { name: "", look: "picked", x: ownX, y: ownY, colour: 1 }] };
  }

  /** @param {number} position */
  #slide(position) {
    // At its last step, a map goes on with the simulation.
    this.#position = this.#figure.map && position >= Number(this.#slider.max) ? undefined : position;
    this.draw();
  }

  /** @param {boolean} plays */
  #setPlaying(plays) {
    clearInterval(this.#timer);
    const advance = () => {
      this.#slide((this.#position ?? -1) + Math.ceil(Number(this.#slider.max) / 150));
      if (this.#position === undefined) {
        this.#setPlaying(false);
      }
    };
    this.#timer = plays ? setInterval(advance, 100) : 0;
    this.#play.textContent = plays ? "Stop" : "Play";
  }
}

/** Takes up the figures that are new on the page, and lets go of those that have left it. */
function adoptFigures() {
  for (const [element, view] of figureViews) {
    if (!element.isConnected) {
      view.drop();
      figureViews.delete(element);
    }
  }

  for (const element of document.querySelectorAll("figure")) {
    figureViews.set(element, figureViews.get(element) ?? new FigureView(element));
  }
}

addEventListener("theme", () => figureViews.forEach(view => view.draw()));
addEventListener("DOMContentLoaded", adoptFigures);
