// What frames.py, lights.py and assembly.py send to the viewer. Only the type checker reads this.

/** Any object of three.js. Release 97, which comes with pythreejs, has no types. */
export type Three = any;

declare global {
  /** Python puts three.js in front of viewer.js. */
  const THREE: Three;
}

export type Point = [x: number, y: number, z: number];
export type Label = [text: string, place: Point, color: string, className?: string];

export interface Lights {
  sun: number;
  headlight: number;
  ambient: number;
  sunPlace: Point;
  headlightPlace: Point;
  surface: { shininess: number; specular: string };
  soil: { color: string; specular: string };
}

/** How frames are shown. */
export interface Setting {
  /** Places are packed as whole numbers, of which so many span the largest side of the box. */
  steps: number;
  size: Point;
  foot: Point;
  unit: string;
  viewpoint: [azimuth: number, elevation: number];
  twist: number;
  ground: boolean;
  background: string;
  lights: Lights;
}

export interface Frame {
  /** The packed mesh. */
  data: string;
  /** How many times a young plant has been enlarged. */
  zoom?: number;
}

export interface Mesh {
  places: Float32Array;
  colors: Float32Array;
  /** Three vertices for each face. */
  corners: Uint32Array;
  /** For each face, the position of its organ in `names`. */
  owners: Uint32Array;
  names: string[];
  labels: Label[];
}

/** The data of an exported page. */
export interface Plant {
  frames: (Frame & { value: string; notes: string[] })[];
  setting: Setting;
}
