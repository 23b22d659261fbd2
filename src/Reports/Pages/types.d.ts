// The types of Figure.cs as the scripts get them, and the little that they use of Plotly.

type Values = (number | null)[];

type MapLook = "discs" | "ghosts" | "ships" | "track" | "corners";

interface Curve {
  name: string;
  y: Values;
}

interface Axis {
  title: string;
  isLog?: boolean;
  ticks?: string[];
}

interface Trace {
  name: string;
  look: "line" | "dashes" | "dots" | "star" | "bars" | "spans" | "strands" | "picked" | MapLook;
  y: Values;
  x?: Values;
  ends?: number[];
  colour?: number;
  texts?: string[];
  picks?: number[];
  shades?: Curve;
  sizes?: number[];
}

interface Chart {
  name: string;
  x: Axis;
  y: Axis;
  traces: Trace[];
  places?: Values;
  followsMap?: boolean;
}

interface Crowd {
  name: string;
  east: Curve[];
  north: Curve[];
  size?: string;
  sizes?: Curve[];
}

interface Atlas {
  steps: number[];
  crowds: Crowd[];
}

interface Figure {
  title: string;
  charts: Chart[];
  isGrid: boolean;
  picked?: number;
  map?: Atlas;
}

interface Plotted extends HTMLElement {
  on(event: "plotly_click", handle: (click: { points: { customdata?: number }[] }) => void): void;
  removeAllListeners(event: string): void;
}

declare const Plotly: {
  react(element: HTMLElement, traces: object[], layout: object, config: object): Promise<Plotted>;
  purge(element: Element): void;
};
