// What the server sends. `src/api/controls.rs` and `src/cli/serve` make it.

export type Point = [number, number];

/** Places count UTF-16 units. */
export interface Statement {
  keyword: string;
  name: string | null;
  start: number;
  end: number;
  valueStart: number;
  valueEnd: number;
  number: number | null;
  path: Point[] | null;
  range: [number, number] | null;
}

export interface Outline {
  /** Empty for a Fractint entry. */
  statements: Statement[];
  kind: "lsystem" | "curve" | "ifs" | "orbit" | "escape" | null;
  lines: boolean;
  iterations: number | null;
  angle: number | null;
  camera: Point | null;
  hasJuliaSets: boolean;
  printed: string[];
}

/** `page` and `frame` are in px, with y down. `extent` and `center` are in `unit`s of the figure, each `scale` px long. */
export interface Layout {
  page: Point;
  frame: [Point, Point];
  extent: [Point, Point];
  center: Point;
  scale: number;
  unit: number | null;
  zoom: number | null;
  span: number | null;
  background: [number, number, number, number];
}

export interface Problem {
  severity: "error" | "warning" | "note";
  message: string;
  help?: string | null;
  /** Counted in characters, from 1. */
  place?: { line: number; column: number; length: number } | null;
}

export interface Answer<T> {
  result: T | null;
  problems: Problem[];
  bytes: Blob;
}

export interface Example {
  name: string;
  title: string;
  script: string;
}

export interface Start {
  examples: Example[];
  hasFile: boolean;
  limits: { script: number; dropped: number };
}

export interface FileState {
  path: string;
  name: string;
  version: string;
  text: string | null;
}
