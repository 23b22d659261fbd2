// Draws one chart. Nothing else speaks to Plotly.
"use strict";

/** Each can be seen on white and on black. */
const palette = [
  "#3b7dd8", "#e8791d", "#2a9d6f", "#d6455d", "#9268d1", "#1fa7bd", "#b8952a", "#d668b0", "#7f9b32", "#a4704d", "#6f7f95", "#5f5fe0",
];

/**
 * Plotly reads some tags in any text, links among them, so every text goes through this.
 * @param {string} text
 */
function plain(text) {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;").replaceAll("\n", "<br>");
}

/**
 * @param {string} text
 * @param {number} most
 */
function short(text, most) {
  return plain(text.split("\n").map(line => (line.length > most ? `${line.slice(0, most - 1)}…` : line)).join("\n"));
}

/**
 * @param {Trace} trace
 * @param {string} color
 * @param {string} ink
 * @returns {object}
 */
function lookOf(trace, color, ink) {
  const { look, x = [], y, ends = [], texts = [], shades, sizes } = trace;
  const labels = texts.map(text => short(text.split("\n")[0].replace(/^\w+\[(\d+)\]$/, "$1"), 16));
  const colours = sizes?.map((_, i) => palette[i % palette.length]);

  // A point without a neighbour makes no line.
  const mode = y.length > 12 ? "lines" : "lines+markers";
  const lone = y.map((value, i) => (value !== null && (y[i - 1] ?? y[i + 1] ?? null) === null ? 6 : 0));
  switch (look) {
    case "line":
      return { mode: lone.includes(6) ? "lines+markers" : mode, line: { color }, marker: { size: y.length > 12 ? lone : 6, opacity: 1 } };
    case "dashes":
      return { mode, line: { color, width: 1.5, dash: "dot" }, marker: { symbol: "circle-open" } };
    case "dots": {
      const colorbar = { title: { text: short(shades?.name ?? "", 30), side: "right" }, thickness: 10, outlinewidth: 0 };
      const colorscale = [[0, palette[0]], [0.35, palette[2]], [0.7, "#e3b21f"], [1, palette[3]]];
      return { mode: "markers", marker: { size: 8, opacity: 0.85, ...(shades ? { color: shades.y, colorscale, colorbar } : { color }) } };
    }
    case "star":
      return { mode: "markers", marker: { color, size: 11, symbol: "diamond", line: { color: ink, width: 1.5 } } };
    case "bars":
      return { type: "bar", marker: { color } };
    case "spans":
      return {
        type: "bar", orientation: "h", base: x, x: ends.map((end, i) => end - (x[i] ?? 0)), marker: { color }, width: 0.7,
        text: labels, textposition: "inside", insidetextanchor: "middle", textangle: 0, textfont: { color: "#fff" },
      };
    case "strands":
      return { mode: "lines+markers", opacity: 0.4, line: { color, width: 1 }, marker: { size: 4 } };
    case "picked":
      return {
        mode: "lines+markers", hoverinfo: "skip", line: { color, width: 3 },
        marker: { size: 15, symbol: "circle-open", line: { width: 3 } },
      };
    case "discs":
      return {
        mode: y.length > 30 ? "markers" : "markers+text", text: labels, textposition: "bottom center", cliponaxis: false,
        marker: { size: sizes, opacity: 0.75, line: { width: 0 }, color: colours },
      };
    case "ghosts":
      return { mode: "markers", hoverinfo: "skip", marker: { size: sizes, opacity: 0.18, line: { width: 0 }, color: colours } };
    case "ships":
      return {
        mode: y.length > 30 ? "markers" : "markers+text", text: labels, textposition: "top center", textfont: { color: ink, weight: 600 },
        marker: { color: ink, size: 11, symbol: "triangle-up" }, cliponaxis: false,
      };
    case "corners":
      return { mode: "markers", hoverinfo: "skip", opacity: 0 };
    case "track":
      return { mode: "lines", hoverinfo: "skip", opacity: 0.35, line: { color: ink, width: 1 } };
  }
}

/**
 * The least and the greatest.
 * @param {Values} values
 * @returns {[number, number]}
 */
function extent(values) {
  return values.reduce(([least, most], value) => [Math.min(least, value ?? least), Math.max(most, value ?? most)], [Infinity, -Infinity]);
}

/**
 * A logarithmic axis is labelled at powers of ten alone, since the labels between them would overlap.
 * @param {Axis} axis
 * @param {Values} values
 * @param {string} rule
 * @param {number} labels About how many there is room for.
 */
function axisOf({ title, isLog, ticks }, values, rule, labels) {
  const [least, most] = extent(isLog ? values.filter(value => value !== null && value > 0) : []);
  const decades = Math.log10(most / least);
  return {
    title: { text: short(title, 40), standoff: 6 }, type: isLog ? "log" : "linear", automargin: true, ticklabelstandoff: 3,
    exponentformat: "e", minexponent: 5, separatethousands: true, gridcolor: rule, zeroline: false, nticks: labels, hoverformat: ".7~g",
    ...(decades > 1.5 && { dtick: Math.ceil(decades / labels), tickformat: least > 1e-4 && most < 1e7 ? ",~r" : "~e" }),
    ...(ticks && { tickvals: ticks.map((_, i) => i), ticktext: ticks.map(tick => short(tick, 24)) }),
  };
}

/**
 * @param {HTMLElement} element
 * @param {Chart} chart
 * @param {{isSmall?: boolean, step?: number, onPick?: (pick: number) => void}} options
 */
async function drawChart(element, chart, { isSmall = false, step, onPick }) {
  const { color: quiet, borderTopColor: rule } = getComputedStyle(element);
  const { color: ink, fontFamily } = getComputedStyle(document.body);
  const looks = new Set(chart.traces.map(trace => trace.look));
  const traces = chart.traces.map((trace, i) => ({
    name: short(trace.name, 32), showlegend: trace.name !== "", x: trace.x ?? chart.places, y: trace.y, customdata: trace.picks,
    hovertext: trace.texts?.map(plain), hoverinfo: trace.texts ? "text" : trace.name ? "x+y+name" : "x+y",
    ...lookOf(trace, palette[(trace.colour ?? i) % palette.length], ink),
  }));
  const layout = {
    width: element.clientWidth, height: element.clientHeight, margin: { l: 10, r: 16, t: isSmall ? 12 : 26, b: 10 },
    font: { family: fontFamily, size: isSmall ? 11 : 12, color: quiet }, paper_bgcolor: "rgba(0,0,0,0)", plot_bgcolor: "rgba(0,0,0,0)",
    xaxis: axisOf(chart.x, chart.traces.flatMap(trace => trace.x ?? chart.places ?? []), rule, element.clientWidth < 420 ? 5 : 8),
    yaxis: {
      ...axisOf(chart.y, chart.traces.flatMap(trace => trace.y), rule, isSmall ? 5 : 8),
      scaleanchor: looks.has("corners") ? "x" : undefined,
    },
    showlegend: chart.traces.some(({ name }) => name !== "" && name !== chart.y.title),
    legend: { orientation: "h", xref: "container", yref: "container", x: 0, y: 0, yanchor: "bottom" },
    hoverlabel: { namelength: -1 }, barmode: looks.has("spans") ? "overlay" : "group", uniformtext: { mode: "hide", minsize: 10 },
    shapes: step === undefined ? [] : [{ type: "line", x0: step, x1: step, yref: "paper", y0: 0, y1: 1, line: { color: ink, width: 1.5 } }],
    modebar: { bgcolor: "rgba(0,0,0,0)", color: quiet, activecolor: ink },

    // A finger must be able to scroll past a chart. A zoom outlasts new data, but not another chart.
    dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom", uirevision: chart.name,
  };
  const config = { displaylogo: false, modeBarButtons: [["toImage", "resetScale2d"]], ...(isSmall && { displayModeBar: false }) };
  element.setAttribute("aria-label", `Chart of ${[chart.y.title || chart.name, chart.x.title].filter(Boolean).join(" by ")}`);
  const plotted = await Plotly.react(element, traces, layout, config);
  plotted.removeAllListeners("plotly_click");
  plotted.on("plotly_click", ({ points: [{ customdata }] }) => customdata !== undefined && onPick?.(customdata));
}

/** @param {Element} element */
function dropChart(element) {
  Plotly.purge(element);
  element.remove();
}

/**
 * The agents as they stand at one of the steps.
 * @param {Atlas} atlas
 * @param {number} frame
 * @returns {Chart}
 */
function mapAt({ crowds }, frame) {
  /** @type {(crowd: Crowd) => Trace[]} */
  const tracesOf = ({ east, north, size, sizes }) => {
    const [x, y] = [east, north].map(curves => curves.map(curve => curve.y[frame]));
    if (sizes) {
      const [widest, most] = [Math.max(10, 150 / Math.sqrt(sizes.length + 6)), extent(sizes.flatMap(curve => curve.y))[1] || 1];
      const texts = sizes.map(curve => `${curve.name}\n${size}: ${Number(curve.y[frame]?.toPrecision(5))}`);
      const [first, now] = [0, frame].map(at => sizes.map(curve => 3 + widest * Math.sqrt(Math.abs(curve.y[at] ?? 0) / most)));
      return [{ name: "", look: "ghosts", x, y, sizes: first }, { name: "", look: "discs", x, y, texts, sizes: now }];
    }

    // Those in one place share a label.
    const [trackX, trackY] = [east, north].map(curves => curves.flatMap(curve => [...curve.y.slice(0, frame + 1), null]));
    const texts = east.map((_, i) => east.filter((_, k) => x[k] === x[i] && y[k] === y[i]).map(curve => curve.name).join(", "));
    return [{ name: "", look: "track", x: trackX, y: trackY }, { name: "", look: "ships", x, y, texts }];
  };

  // Two unseen corners keep the view still from step to step. A range of our own would undo the reader's zoom.
  const [x, y] = [crowds.flatMap(crowd => crowd.east), crowds.flatMap(crowd => crowd.north)].map(curves => {
    const [least, most] = extent(curves.flatMap(curve => curve.y));
    const room = (most - least) / 8 || 1;
    return [least - room, most + room];
  });
  return {
    name: "map", x: { title: "km east" }, y: { title: "km north" },
    traces: [...crowds.flatMap(tracesOf), { name: "", look: "corners", x, y }],
  };
}
